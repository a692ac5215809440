define:
  - &dial
    - alice sends INVITE: { to: +447700900002, route: orig }
  - &answer
    - bob receives INVITE
    - bob sends 200
    - alice receives 200

tests:
  - name: a call leaves one record
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { P-Charging-Vector: icid-value=abc123 } }
      - *answer
      - wait 90s
      - alice sends BYE
      - expect:
          records:
            - Subscription-Id: { Subscription-Id-Data: +447700900002 }
              IMS-Information: { Role-Of-Node: TERMINATING_ROLE, IMS-Charging-Identifier: abc123, Cause-Code: 0 }
              MMTel-Information: { Subscriber-Role: TERMINATING }
              OC-Plan-Id: mmtel-term
              OC-Charging-Result: -1
              OC-Session-Established-Time: "2030-01-01T12:00:00Z"
              OC-Session-End-Time: "2030-01-01T12:01:30Z"

  - name: in charge mode $mode a call of 10 seconds costs $seconds
    cases:
      - { mode: ro, field: RO, seconds: 10 }
      - { mode: other, field: DEFAULT, seconds: 10 }
      - { mode: offline, field: OFFLINE, seconds: 0 }
      - { mode: cap, field: CAP, seconds: 0 }
    peers: { ocs: {}, cdf: {} }
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig;oc-charge-mode=$mode }
      - *answer
      - wait 10s
      - alice sends BYE
      - ocs has: { usedSeconds: $seconds, calls: 0 }
      - cdf receives ACR: { type: START_RECORD }
      - cdf receives ACR: { type: STOP_RECORD, cause: 0 }
      - expect: { fields: { ChargeMode: $field } }

  - name: an emergency call needs no credit
    peers: { ocs: { balance: 0 }, operator: { number: "112" } }
    steps:
      - alice sends INVITE: { to: "112", route: orig }
      - operator receives INVITE
      - ocs receives nothing
      - everyone hangs up

  - name: without credit, a call on the route $route gets $status
    cases: [{ route: orig, status: 402 }, { route: term, status: 480 }]
    peers: { ocs: { balance: 0 } }
    steps:
      - alice sends INVITE: { to: +447700900002, route: $route }
      - alice receives $status
      - bob receives nothing
      - expect: { records: [{ OC-Charging-Result: 4012, IMS-Information: { Cause-Code: $status } }] }

  - name: a call ends with its credit
    peers: { ocs: { balance: 30 } }
    steps:
      - *dial
      - *answer
      - bob receives BYE: { within: 30s }
      - ocs has: { balances: { 447700900001: 0 } }

  - name: without the charging server no call starts
    peers: { ocs: { switchedOff: true } }
    steps:
      - *dial
      - alice receives 503

  - name: a call that is up outlasts the charging server, and is paid for
    peers: { ocs: {} }
    steps:
      - *dial
      - *answer
      - ocs becomes: { switchedOff: true }
      - wait 100s
      - alice sends BYE
      - ocs becomes: { switchedOff: false }
      - wait 10s
      - ocs has: { usedSeconds: 100 }

  - name: interim records follow the call, and a hold on the route $route gives $changes more
    cases: [{ route: orig, changes: 1, last: 4 }, { route: term, changes: 0, last: 3 }]
    settings: { VolteInterimCdr: { writeRecords: true, interimIntervalMs: 60000 } }
    steps:
      - alice sends INVITE: { to: +447700900002, route: $route }
      - *answer
      - wait 70s
      - alice sends INVITE: { sdp: sendonly }
      - alice sends BYE
      - expect: { records: { contains: { Accounting-Record-Type: START_RECORD, Accounting-Record-Number: 0 } } }
      - expect: { records: { contains: { OC-Interim-CDR-Trigger: { OC-Interim-CDR-Reason: Timer } } } }
      - expect: { records: { contains: { Accounting-Record-Type: STOP_RECORD, Accounting-Record-Number: $last } } }
      - expect: { counters: { SuppressSdpCdr.SdpCdrWriteAllowed: $changes } }

  - name: a call that rings after $delay and gets $status counts as $counter
    cases:
      - {
          route: orig,
          delay: 500ms,
          status: 486,
          ioi: other.example.org,
          counter: kPIMmtelOrigUnknownSuccess,
          bucket: Orig0to500ms,
        }
      - {
          route: term,
          delay: 1400ms,
          status: 603,
          ioi: ims.mnc099.mcc234.3gppnetwork.org,
          counter: kPIMmtelTermOnNetSuccess,
          bucket: Term1001to1500ms,
        }
      - {
          route: term,
          delay: 4s,
          status: 404,
          ioi: ims.example.com,
          counter: kPIMmtelTermOnNetAttempts,
          bucket: TermOver3000ms,
        }
    peers: { bob: { on: { INVITE: [100] } } }
    steps:
      - alice sends INVITE:
          { to: +447700900002, route: $route, headers: { P-Charging-Vector: icid-value=1;orig-ioi=ims.example.com } }
      - wait $delay
      - bob sends 180: { headers: { P-Charging-Vector: icid-value=1;term-ioi=$ioi } }
      - bob sends $status
      - expect: { counters: { VolteNetworkKPI.$counter: 1, VolteNetworkKPI.postDialDelayMMTel$bucket: 1 } }

  - name: a call that the network fails is an attempt, and no success
    steps:
      - *dial
      - bob sends 503
      - expect:
          counters: { VolteNetworkKPI.kPIMmtelOrigUnknownAttempts: 1, VolteNetworkKPI.kPIMmtelOrigUnknownSuccess: 0 }

  - name: a diversion and a hold are named in the record, and in the last request
    peers: { ocs: {}, carol: { number: +447700900003 } }
    subscribers:
      +447700900002:
        simservs: |
          <communication-diversion><cp:ruleset><cp:rule id="busy">
            <cp:conditions><busy/></cp:conditions>
            <cp:actions><forward-to><target>tel:+447700900003</target></forward-to></cp:actions>
          </cp:rule></cp:ruleset></communication-diversion>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob sends 486
      - carol sends 200
      - alice sends INVITE: { sdp: sendonly }
      - wait 5s
      - carol sends BYE
      - ocs receives CCR:
          type: TERMINATION_REQUEST
          used: 5
          avps:
            Service-Information:
              MMTel-Information: &services
                Supplementary-Service: { contains: { MMTel-Service-Type: 6, Service-Mode: 1, Number-Of-Diversions: 1 } }
      - expect: { records: [{ MMTel-Information: *services }] }
      - expect: { records: [{ MMTel-Information: { Supplementary-Service: { contains: { MMTel-Service-Type: 4 } } } }] }

  - name: a request that is no call leaves no record
    steps:
      - alice sends MESSAGE: { to: +447700900002 }
      - expect: { records: [] }
