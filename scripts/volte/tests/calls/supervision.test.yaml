define:
  - &answered
    - alice sends INVITE: { to: +447700900002 }
    - bob sends 200

defaults:
  finally: [everyone hangs up]

tests:
  - name: parties that agreed on no timer are asked, and one that has forgotten the call ends it
    steps:
      - *answered
      - wait 15m
      - alice receives UPDATE
      - bob receives UPDATE
      - bob becomes: { on: { UPDATE: 481 } }
      - wait 15m
      - alice receives BYE
      - expect: { sessions: 0, counters: { SessionRefresh.RefreshFailed: 1 } }

  - name: a phone that lacks UPDATE is asked with an unchanged offer
    peers: { bob: { on: { UPDATE: 405 } } }
    steps:
      - *answered
      - bob receives ACK
      - wait 15m
      - bob receives INVITE: { body: { contains: o=alice 1 1 } }
      - bob receives ACK

  - name: a call ends when the refresh that its parties agreed on is missed
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { Supported: timer, Session-Expires: 600 } }
      - bob sends 200: &timer { headers: { Require: timer, Session-Expires: 600;refresher=uac } }
      - wait 5m
      - bob becomes: { on: { UPDATE: manual } }
      - alice sends UPDATE: *timer
      - bob sends 200: *timer
      - wait 599s
      - alice receives no BYE
      - wait 1s
      - alice receives BYE: { headers: { Reason: { contains: cause=408 } } }
      - bob receives BYE

  - name: too short an interval is refused
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { Supported: timer, Session-Expires: 30 } }
      - alice receives 422: { headers: { Min-SE: 90 } }
      - bob receives nothing

  - name: or raised, for a caller that would not understand the refusal
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { Session-Expires: 30 } }
      - bob receives INVITE: { headers: { Session-Expires: 90, Min-SE: 90 } }

  - name: a call ends at its maximum duration
    settings: { MaxCallDuration: { maxDurationSeconds: 600 } }
    steps: [*answered, wait 599s, alice receives no BYE, wait 1s, alice receives BYE, bob receives BYE]

  - name: an emergency call does not
    settings: { MaxCallDuration: { maxDurationSeconds: 600 } }
    peers: { psap: { number: "112", on: { INVITE: 200 } } }
    steps: [alice sends INVITE: { to: "112", route: orig }, wait 1h, alice receives no BYE]

  - name: Feature-Caps values are added and stripped, once
    settings:
      FeatureCapsManagement:
        towardsCalled: { strip: [+g.3gpp.mid-call, +g.3gpp.icsi-ref] }
        towardsCaller: { add: [+g.3gpp.srvcc] }
    steps:
      - alice sends INVITE:
          to: +447700900002
          headers: { Feature-Caps: ["*;+g.3gpp.mid-call;+g.3gpp.srvcc-alerting", '*;+g.3gpp.icsi-ref="a"'] }
      - bob receives INVITE: { headers: { Feature-Caps: "*;+g.3gpp.srvcc-alerting" } }
      - bob sends 180
      - alice receives 180: { headers: { Feature-Caps: "*;+g.3gpp.srvcc" } }

  - name: the access leg's state follows the call
    settings: { AccessLegTracking: { store: true } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - expect: { fields: { AccessLegState: PARTIAL_DIALOG } }
      - bob sends 183
      - expect: { fields: { AccessLegState: PRE_ALERTING } }
      - bob sends 180
      - expect: { fields: { AccessLegState: ALERTING } }
      - bob sends 200
      - alice sends BYE
      - expect: { fields: { AccessLegState: ACTIVE }, counters: { AccessLegTracking.FailedDuringExecution: 0 } }
