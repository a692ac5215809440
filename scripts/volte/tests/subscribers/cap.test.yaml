defaults:
  peers:
    msc: {}
    hlr: {}

tests:
  - name: by the word of $source, a registered user's call is routed to the IMS, and another's goes on
    cases:
      - { source: CASSANDRA, queries: 0 }
      - { source: HSS, queries: 2 }
    settings: { VolteLoadServiceConfig: { registrationDataSource: $source } }
    steps:
      - msc sends initialDP: { from: +447700900001, to: +447700900002, terminating: true }
      - msc receives connect: { destinationRoutingAddress: ["999447700900002"] }
      - msc sends initialDP: { from: +447700900001, to: +447700900009, terminating: true }
      - msc receives continue
      - hss has: { queries: $queries }

  - name: a blocked caller is released, unless the call is to an emergency number
    steps:
      - msc sends initialDP: { from: +447700900666, to: +447700900002 }
      - msc receives releaseCall: { cause: 21 }
      - msc sends initialDP: { from: +447700900666, to: "112" }
      - msc receives continue

  - name: under CAP charging, $what
    cases:
      - what: an outgoing call carries the caller's location and trigger
        route: orig;oc-charge-mode=cap
        settings: { originatingTdp: 2 }
        title: "64020801"
        trigger: bcsmTriggerDetectionPoint=collectedInfo,defaultCallHandling=releaseCall,serviceKey=7
      - what: an incoming call can borrow the outgoing trigger, under another service key
        route: oc-charge-mode=cap
        settings: { terminatingTdp: 2, serviceKeys: { "7": 70 } }
        title: "64000000"
        trigger: bcsmTriggerDetectionPoint=termAttemptAuthorized,defaultCallHandling=releaseCall,serviceKey=70
    settings:
      FetchIMCSI: $settings
      CapChargingConfig: { chargingGtFormat: "640{mcc}{mnc}", unknownLocationChargingGt: "64000000" }
    subscribers:
      +447700900001: &prepaid
        hlr:
          subscription:
            camelSubscriptionInfo:
              oCsi:
                tdpDataList:
                  - {
                      triggerDetectionPoint: 2,
                      serviceKey: 7,
                      gsmScfAddress: +447700900400,
                      defaultCallHandling: releaseCall,
                    }
      +447700900002: *prepaid
    steps:
      - alice sends INVITE:
          to: +447700900002
          route: $route
          headers: { P-Access-Network-Info: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001" }
      - bob receives INVITE:
          headers:
            OC-Charging-GT: $title
            OC-IM-TDP: $trigger,scfAddress.address=447700900400,scfAddress.nature=INTERNATIONAL,scfAddress.numberingPlan=ISDN
            OC-Replication-Information: disabled
