define:
  - &ask
    smsc sends sendRoutingInfoForSM: { to: +447700900002 }
  - &homeRoute
    imsi: { matches: '^001019\d{9}$' }
    locationInfoWithLmsi: { networkNodeNumber: +447700900500, lmsi: null }

tests:
  - name: in version $version, the service centre gets the gateway and a correlation IMSI
    cases: [{ version: 1 }, { version: 2 }, { version: 3 }]
    peers: { hlr: { on: { sendRoutingInfoForSM: { result: { locationInfoWithLmsi: { lmsi: "0a0b0c0d" } } } } } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002, version: $version, argument: { smRpPri: false } }
      - hlr receives sendRoutingInfoForSM: { version: $version, msisdn: +447700900002, smRpPri: true }
      - smsc receives result: *homeRoute
      - expect: { plan: SRI4SM, fields: { SRI4SMResult: SUCCESS, IMSI: "001010000000002" } }

  - name: the HLR is not offered GPRS, and a second node is hidden
    peers:
      hlr:
        on:
          sendRoutingInfoForSM:
            result:
              { locationInfoWithLmsi: { gprsNodeIndicator: true, additionalNumber: { mscNumber: +447700900109 } } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002, argument: { gprsSupportIndicator: true } }
      - hlr receives sendRoutingInfoForSM: { gprsSupportIndicator: null }
      - smsc receives result:
          locationInfoWithLmsi: { gprsNodeIndicator: null, additionalNumber: { sgsnNumber: +447700900500 } }

  - name: a query may follow an empty TC-BEGIN
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002, handshake: true }
      - smsc receives result: *homeRoute

  - name: InformServiceCentre is dropped
    peers: { hlr: { on: { sendRoutingInfoForSM: { inform: { mwStatus: [mnrfSet] } } } } }
    steps:
      - *ask
      - smsc receives no informServiceCentre
      - smsc receives result: *homeRoute

  - name: InformServiceCentre can be passed on
    settings: { IPSMGWModifySRILeg: { discardInformSc: false } }
    peers: { hlr: { on: { sendRoutingInfoForSM: { inform: { mwStatus: [mnrfSet] } } } } }
    steps:
      - *ask
      - smsc receives result: *homeRoute
      - smsc receives informServiceCentre: { mwStatus: [mnrfSet] }

  - name: the HLR's refusal of a version reaches the service centre
    peers: { hlr: { version: 2 } }
    steps:
      - *ask
      - hlr receives begin: { version: 3 }
      - hlr receives sendRoutingInfoForSM: { version: 2 }
      - smsc receives result: { version: 2 }

  - name: a subscriber who is absent but registered gets the message over SIP
    peers: { hlr: { on: { sendRoutingInfoForSM: absentSubscriberSM } } }
    steps:
      - smsc sends text: { to: +447700900002, text: On Wi-Fi }
      - smsc receives result: *homeRoute
      - bob receives text: { text: On Wi-Fi }
      - expect: { plan: MTFSM_PS }

  - name: $error for $number under $order is passed on
    cases:
      - { error: absentSubscriberSM, number: +447700900003, order: PS_THEN_CS }
      - { error: absentSubscriberSM, number: +447700900002, order: CS_ONLY }
      - { error: unknownSubscriber, number: +447700900002, order: PS_THEN_CS }
      - { error: callBarred, number: +447700900002, order: PS_THEN_CS }
    settings: { IPSMGWSharedConfig: { deliveryOrder: $order } }
    peers: { hlr: { on: { sendRoutingInfoForSM: $error } } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: $number }
      - smsc receives error: { error: $error }

  - name: a silent HLR is a temporary error
    settings: { IPSMGWSharedConfig: { invokeTimeoutMs: 2000 } }
    peers: { hlr: { on: { sendRoutingInfoForSM: silence } } }
    steps:
      - *ask
      - smsc receives error: { error: systemFailure, within: 2s }

  - name: a store that is $failure is a temporary error, and the true IMSI stays private
    cases: [{ failure: down }, { failure: silence }]
    gateway: { engine: { featureTimeoutMs: 1000 } }
    peers: { store: { failure: $failure } }
    steps:
      - *ask
      - smsc receives error: { error: systemFailure, within: 1s }

  - name: a correlation IMSI is not given out twice, until it has expired
    settings:
      IPSMGWGenerateMTCorrelationId:
        pools:
          - { imsis: ["001010000000777"], networks: ["00101"] }
          - { imsis: ["001010000000888"], networks: ["001"] }
    steps:
      - *ask
      - smsc receives result: { imsi: "001010000000777" }
      - *ask
      - smsc receives error: { error: systemFailure }
      - wait 121s
      - *ask
      - smsc receives result: { imsi: "001010000000777" }

  - name: a route lasts for its own lifetime of $ttl seconds, whatever the reservation's
    cases: [{ ttl: 30, wait: 29s }, { ttl: 120, wait: 119s }, { ttl: 600, wait: 599s }]
    settings: { IPSMGWStoreRoutingInfoCassandra: { ttlSeconds: $ttl } }
    steps:
      - *ask
      - wait $wait
      - smsc sends mtForwardSM: { tpdu: "04" } # refused, so the lifetime does not start again
      - smsc receives error: { error: unexpectedDataValue }
      - wait 1500ms
      - smsc sends mtForwardSM
      - smsc receives error: { error: unidentifiedSubscriber }

  - name: without a pool, the correlation IMSI is of the subscriber's network
    settings: { IPSMGWGenerateMTCorrelationId: { pools: [] } }
    subscribers: { +447700900002: { imsi: "310260000000002" } }
    steps:
      - *ask
      - smsc receives result: { imsi: { matches: '^310260(?!000000002)\d{9}$' } }

  - name: the HLR's address comes from $source
    cases:
      - { source: the subscriber's number, useMsisdn: true, digits: +447700900002 }
      - { source: the context, useMsisdn: false, digits: +447700900107 }
    settings:
      IPSMGWSharedConfig: { useMsisdnAsHlrAddress: $useMsisdn }
      IPSMGWMapProxy: { destinations: { shortMsgGateway-v3: "type=C7,ri=gt,digits=447700900107,ssn=6" } }
    steps:
      - *ask
      - hlr receives sendRoutingInfoForSM: { ownAddress: { digits: $digits, ssn: 6 } }

  - name: the answer can come from the global title that was called
    settings: { IPSMGWSharedConfig: { useGtAsCallingParty: true } }
    steps:
      - smsc sends sendRoutingInfoForSM:
          { to: +447700900002, address: "type=C7,ri=pcssn,ssn=6,digits=447700900500,tt=9" }
      - smsc receives result: { gatewayAddress: { ri: gt, digits: +447700900500, tt: 0, pc: null } }

  - name: a service centre's status report goes to the HLR
    steps:
      - smsc sends reportSMDeliveryStatus: { to: +447700900002 }
      - hlr receives reportSMDeliveryStatus: { msisdn: +447700900002, smDeliveryOutcome: absentSubscriber }
      - smsc receives result: { operation: reportSMDeliveryStatus }
