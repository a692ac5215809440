define:
  - &call
    alice sends INVITE: { to: +447700900002 }
  - &sequential
    MMTelDetermineFlexibleAlertingMode:
      pilots: { "tel:+447700900002": { modeIsParallel: false, addHistoryInfoHeader: true, addMpParam: true } }

defaults:
  subscribers:
    +447700900002:
      simservs: |
        <complete-flexible-alerting><operator-flexible-alerting-group authorized="true">
          <identity>tel:+447700900002</identity>
          <group-type>$group</group-type>
          <members>
            <member>tel:+447700900003</member>
            <member>tel:+447700900004</member>
            <member active="false">tel:+447700900002</member>
          </members>
        </operator-flexible-alerting-group></complete-flexible-alerting>
        <communication-diversion><cp:ruleset><cp:rule id="only">
          <cp:conditions><$diverts/></cp:conditions>
          <cp:actions><forward-to><target>tel:+447700900009</target></forward-to></cp:actions>
        </cp:rule></cp:ruleset></communication-diversion>
  peers:
    voicemail: { number: +447700900009 }
  finally: [everyone hangs up]

tests:
  - name: all members ring, each in its own early dialog, and the first to answer has the call
    cases: &plain [{ group: multiple-users, diverts: rule-deactivated }]
    steps:
      - *call
      - bob receives nothing
      - carol sends 183: { reliable: true }
      - dave sends 183: { reliable: true }
      - alice receives 183: { fork: 1, body: { contains: o=carol } }
      - alice receives 183: { fork: 2, body: { contains: o=dave } }
      - carol receives PRACK
      - dave receives PRACK
      - alice sends UPDATE: { fork: 1, sdp: sendrecv }
      - carol receives UPDATE
      - dave receives no UPDATE
      - alice receives 200: { method: UPDATE }
      - dave sends 200: { method: INVITE, headers: { P-Asserted-Identity: "<tel:+447700900004>" } }
      - alice receives 200: { method: INVITE, fork: 2, headers: { P-Asserted-Identity: "<tel:+447700900002>" } }
      - carol receives CANCEL: { headers: { Reason: { contains: cause=200 } } }
      - dave receives ACK
      - alice sends BYE
      - dave receives BYE

  - name: of two members that answer at once, the second is hung up
    cases: *plain
    peers: { carol: { on: { INVITE: 200 } }, dave: { on: { INVITE: 200 } } }
    steps:
      - *call
      - alice receives 200: { body: { contains: o=carol } }
      - alice receives no 200
      - dave receives ACK
      - dave receives BYE
      - carol has: { calls: [{ state: connected }] }

  - name: "$group: $first and $second make $status"
    cases:
      - { group: multiple-users, diverts: rule-deactivated, first: 486, second: 486, status: 486 }
      - { group: multiple-users, diverts: rule-deactivated, first: 486, second: 480, status: 480 }
      - { group: multiple-users, diverts: rule-deactivated, first: 404, second: 404, status: 404 }
      - { group: multiple-users, diverts: rule-deactivated, first: 603, second: 408, status: 408 }
      - { group: single-user, diverts: rule-deactivated, first: 486, second: 180, status: 486 }
    peers: { carol: { on: { INVITE: $first } }, dave: { on: { INVITE: $second } } }
    steps: [*call, alice receives $status, expect: { sessions: 0 }]

  - name: nobody answers
    cases: *plain
    steps: [*call, carol sends 180, wait 20s, carol receives CANCEL, dave receives CANCEL, alice receives 408]

  - name: the caller gives up
    cases: *plain
    steps: [*call, alice sends CANCEL, carol receives CANCEL, dave receives CANCEL, expect: { sessions: 0 }]

  - name: a caller that never acknowledges a member's early media is given up, and so is the group
    cases: *plain
    settings: { MMTelDetermineFlexibleAlertingMode: { parallelMaxWaitTimeoutMs: 40000 } }
    peers: { alice: { manual: true } }
    steps:
      - *call
      - carol sends 183: { reliable: true }
      - wait 40s
      - alice receives 504
      - dave receives CANCEL
      - expect: { sessions: 0, counters: { MMTelParallelFA.FailedDuringExecution: 0 } }

  - name: the pilot's diversion applies to the group as a whole ($diverts)
    cases:
      - { group: multiple-users, diverts: busy, steps: [carol sends 486, voicemail receives nothing, dave sends 486] }
      - { group: multiple-users, diverts: no-answer, steps: [carol sends 180, wait 20s, dave receives CANCEL] }
      - { group: multiple-users, diverts: not-reachable, steps: [carol sends 480, dave sends 503] }
    steps: [*call, $steps, voicemail sends 200, alice receives 200]

  - name: preconditions are taken out of what the members get
    cases: *plain
    settings: { StripPreconditions: { enabled: true } }
    steps:
      - alice sends INVITE:
          to: +447700900002
          headers: { Supported: "100rel, precondition" }
          contentType: application/sdp
          body: |
            v=0
            m=audio 49170 RTP/AVP 8
            a=curr:qos local none
            a=des:qos mandatory local sendrecv
            a=sendrecv
      - carol receives INVITE: { headers: { Supported: 100rel }, body: { matches: 'AVP 8\r\na=sendrecv' } }
      - expect: { counters: { StripPreconditions.RemovePreconditionsFields: 2 } }

  - name: in sequence, the next member is alerted when one $case
    cases:
      - { group: multiple-users, diverts: busy, case: is busy, steps: [carol sends 486] }
      - { group: multiple-users, diverts: busy, case: says nothing, steps: [wait 2s] }
      - group: multiple-users
        diverts: busy
        case: does not answer
        steps: [carol sends 180, wait 14s, dave receives nothing, wait 1s, carol receives CANCEL]
    settings: *sequential
    steps:
      - *call
      - carol receives INVITE
      - dave receives nothing
      - $steps
      - dave receives INVITE: { headers: { History-Info: { contains: "<tel:+447700900004>;index=1.2;mp=1" } } }
      - dave sends 200
      - alice receives 200

  - name: in sequence, a single user who is busy is not tried further
    cases: [{ group: single-user, diverts: rule-deactivated }]
    settings: *sequential
    steps: [*call, carol sends 486, alice receives 486, dave receives nothing]
