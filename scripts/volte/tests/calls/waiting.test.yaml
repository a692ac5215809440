define:
  - &waiting { headers: { Alert-Info: "<urn:alert:service:call-waiting>" } }

defaults:
  steps:
    - alice sends INVITE: { to: +447700900002 }
    - bob sends 180: *waiting
  finally: [everyone hangs up]

tests:
  - name: a waiting call is given up after a minute
    steps:
      - alice receives 180: *waiting
      - wait 60s
      - bob receives CANCEL: { headers: { Reason: SIP;cause=408 } }
      - alice receives 480: { headers: { Reason: { contains: Q.850;cause=19 } } }

  - name: answering stops the announcement and the timer
    settings: { MMTelCW: { announcementId: 3 } }
    steps:
      - alice receives 183: { body: { contains: o=mrf } }
      - bob sends 200
      - mrf receives BYE
      - wait 2m
      - alice has: { calls: [{ state: connected }] }

  - name: without the service the caller hears plain ringing
    subscribers:
      +447700900002: { simservs: <communication-waiting active="false"/> }
    steps:
      - alice receives 180: { headers: { Alert-Info: null } }

  - name: a call that has waited too long is diverted as unanswered
    subscribers:
      +447700900002:
        simservs: |
          <communication-diversion><NoReplyTimer>120</NoReplyTimer><cp:ruleset><cp:rule id="no-answer">
            <cp:conditions><no-answer/></cp:conditions>
            <cp:actions><forward-to><target>tel:+447700900003</target></forward-to></cp:actions>
          </cp:rule></cp:ruleset></communication-diversion>
    steps:
      - wait 60s
      - carol receives INVITE: { uri: { contains: cause=408 } }
      - alice receives no 480
