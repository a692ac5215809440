define:
  - &rules
    simservs: |
      <communication-diversion><NoReplyTimer>10</NoReplyTimer><cp:ruleset><cp:rule id="only">
        <cp:conditions>$when</cp:conditions>
        <cp:actions><forward-to><target>tel:+447700900003</target>$options</forward-to></cp:actions>
      </cp:rule></cp:ruleset></communication-diversion>
  - &call
    alice sends INVITE: { to: +447700900002 }

defaults:
  subscribers: { +447700900002: *rules }
  finally: [everyone hangs up]

tests:
  - name: every call is diverted, and both ends are told
    cases: [{ when: " ", options: " " }]
    steps:
      - *call
      - bob receives nothing
      - alice receives 181: { headers: { Privacy: null, P-Asserted-Identity: { contains: +447700900002 } } }
      - carol receives INVITE:
          uri: sip:+447700900003@ims.example.com;user=phone;cause=302
          to: +447700900002
          headers:
            History-Info: >-
              <sip:+447700900002@ims.example.com;user=phone>;index=1,
              <sip:+447700900003@ims.example.com;user=phone;cause=302>;index=1.1;mp=1
      - carol sends 200
      - alice receives 200
      - expect: { fields: { DiversionReason: UNCONDITIONAL, DiversionCount: 1 }, counters: { MMTelCDIV.CFU: 1 } }

  - name: $reason diverts the call with cause $cause
    cases:
      - { reason: BUSY, when: <busy/>, options: " ", cause: 486, said: 486, steps: [bob sends 486] }
      - { reason: NOT_REACHABLE, when: <not-reachable/>, options: " ", cause: 503, said: 503, steps: [bob sends 503] }
      - {
          reason: NO_REPLY,
          when: <no-answer/>,
          options: " ",
          cause: 408,
          said: 480,
          steps: [bob sends 180, bob sends 480],
        }
      - reason: NO_REPLY
        when: <no-answer/>
        options: " "
        cause: 408
        said: 408
        steps:
          - bob sends 180
          - wait 9s
          - carol receives nothing
          - wait 1s
          - bob receives CANCEL: { headers: { Reason: SIP;cause=408 } }
      - reason: DEFLECTION
        when: <busy/>
        options: " "
        cause: 480
        said: 302
        steps: [bob sends 302: { headers: { Contact: "<tel:+447700900003>" } }]
      - reason: DEFLECTION
        when: <busy/>
        options: " "
        cause: 487
        said: 302
        steps: [bob sends 180, bob sends 302: { headers: { Contact: "<tel:+447700900003>" } }]
    steps:
      - *call
      - bob receives INVITE
      - $steps
      - carol receives INVITE:
          uri: { contains: cause=$cause }
          headers: { History-Info: { contains: "?Reason=SIP%3Bcause%3D$said>;index=1," } }
      - alice receives 181
      - carol sends 200
      - alice receives 200
      - expect: { fields: { DiversionReason: $reason } }
      - alice sends BYE
      - carol receives BYE

  - name: a user who is not logged in is not tried
    cases: [{ when: <not-registered/>, options: " " }]
    steps:
      - alice sends INVITE:
          { to: +447700900002, headers: { P-Served-User: "<tel:+447700900002>;sescase=term;regstate=unreg" } }
      - bob receives nothing
      - carol receives INVITE: { uri: { contains: cause=404 } }

  - name: a $status that no rule is for reaches the caller
    cases:
      - { status: 603, when: <busy/>, options: " " }
      - { status: 486, when: <no-answer/>, options: " " }
      - { status: 486, when: <busy/><rule-deactivated/>, options: " " }
    steps: [*call, bob sends $status, alice receives $status, carol receives nothing]

  - name: a call that is answered in time stays where it is
    cases: [{ when: <no-answer/>, options: " " }]
    steps: [*call, bob sends 180, wait 9s, bob sends 200, wait 1m, carol receives nothing]

  - name: a target that is busy too is not diverted from again
    cases: [{ when: <busy/>, options: " " }]
    steps: [*call, bob sends 486, carol sends 486, alice receives 486]

  - name: the user hides from the target, and the caller is told nothing
    cases:
      - when: " "
        options: <notify-caller>false</notify-caller><reveal-identity-to-target>false</reveal-identity-to-target>
    steps:
      - *call
      - carol receives INVITE:
          { to: +447700900003, headers: { History-Info: { contains: "?Privacy=history>;index=1," } } }
      - alice receives no 181

  - name: a call that has been diverted too often gets $status
    cases:
      - { when: " ", options: " ", status: 480, steps: [] }
      - { when: <busy/>, options: " ", status: 486, steps: [bob sends 486] }
    settings: { MMTelCDIV: { maxDiversions: 1 } }
    steps:
      - alice sends INVITE:
          to: +447700900002
          headers:
            History-Info: <sip:dave@example.com>;index=1, <sip:+447700900002@example.com;user=phone;cause=302>;index=1.1
      - $steps
      - alice receives $status: { headers: { Warning: { contains: Too many diversions } } }
      - carol receives nothing

  - name: a second diversion continues the history of the first
    cases: [{ when: " ", options: " " }]
    steps:
      - alice sends INVITE:
          to: +447700900002
          headers:
            History-Info: <sip:dave@example.com>;index=1, <sip:+447700900002@example.com;user=phone;cause=302>;index=1.1
      - carol receives INVITE:
          { headers: { History-Info: { matches: "^[^,]+,[^,]+index=1.1,[^,]+index=1.1.1;mp=1.1$$" } } }
      - expect: { fields: { DiversionCount: 2 } }

  - name: the caller hears an announcement before the target rings
    cases: [{ when: <busy/>, options: " " }]
    settings: { MMTelCDIV: { announcementId: 7 } }
    steps:
      - *call
      - bob sends 486
      - mrf receives INVITE: { uri: { contains: play=/provisioned/7 } }
      - carol receives nothing
      - wait 3s
      - carol receives INVITE

  - name: the outgoing side of a diverted call leaves the caller's identity alone
    subscribers:
      +447700900002: { simservs: <originating-identity-presentation-restriction/> }
    steps:
      - alice sends INVITE: { to: +447700900003, headers: { P-Served-User: "<tel:+447700900002>;orig-cdiv" } }
      - carol receives INVITE: { from: +447700900001, headers: { Privacy: null } }
      - carol sends 200
      - expect: { plan: mmtel-orig, notRan: [MMTelOIR, MMTelTIP] }
