defaults:
  settings: { IPSMGWSharedConfig: { deliveryOrder: PS_ONLY } }

define:
  - &route
    - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
    - smsc receives result
  - &deliver
    - *route
    - smsc sends mtForwardSM: { from: +447700900001, text: Hello }

tests:
  - name: a text reaches the phone, and the service centre and the HLR hear of it
    steps:
      - *deliver
      - bob receives MESSAGE:
          headers: { Accept-Contact: "*;+g.3gpp.smsip;require;explicit", Request-Disposition: no-fork }
      - bob receives RP-DATA: { serviceCentre: { address: +447700900100 } }
      - bob receives text: { from: +447700900001, text: Hello }
      - bob receives 202
      - smsc receives result: { operation: mtForwardSM, smRpUi: "0000" }
      - hlr receives reportSMDeliveryStatus:
          { msisdn: +447700900002, smDeliveryOutcome: successfulTransfer, ipSmGwIndicator: true }
      - msc receives nothing
      - expect:
          plan: MTFSM_PS
          fields: { PSDeliveryStatus: SUCCEEDED, SmsSender: +447700900001, SmsRecipient: +447700900002 }
          counters: { IPSMGWPSDelivery.DeliverySucceeded: 1, IPSMGWPSDelivery.ReportSMSucceeded: 1 }

  - name: a service centre of version $version gets no report
    cases: [{ version: 1 }, { version: 2 }]
    steps:
      - *route
      - smsc sends mtForwardSM: { version: $version }
      - smsc receives result: { operation: mtForwardSM, version: $version, smRpUi: null }

  - name: the parts of a long text share a dialogue, and have references of their own
    steps:
      - smsc sends text:
          {
            to: +447700900002,
            text: &long 😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀,
            handshake: true,
          }
      - bob receives RP-DATA: { reference: 0 }
      - bob receives RP-DATA: { reference: 1 }
      - bob receives text: { text: *long, parts: 2 }
      - smsc has: { delivered: 1 }

  - name: a later message of a dialogue may leave the addresses out
    steps:
      - *route
      - smsc sends mtForwardSM: { text: One, more: true }
      - smsc sends mtForwardSM:
          text: Two
          argument: { smRpDa: { imsi: null, none: true }, smRpOa: { serviceCentreAddress: null, none: true } }
      - bob receives text: { text: One }
      - bob receives RP-DATA: { serviceCentre: { address: +447700900100 } }
      - bob receives text: { text: Two }

  - name: a status report reaches the phone
    steps:
      - *route
      - smsc sends mtForwardSM: { tpdu: 06070c91447700090010621040214365006210402143750000 }
      - bob receives statusReport: { reference: 7, status: 0, to: +447700900001 }

  - name: a $status from the phone is $error, and the HLR is not told
    cases:
      - { status: 480, error: absentSubscriberSM }
      - { status: 486, error: subscriberBusyForMTSMS }
      - { status: 500, error: systemFailure }
    peers: { bob: { on: { MESSAGE: $status } } }
    steps:
      - *deliver
      - smsc receives error: { error: $error }
      - hlr receives no reportSMDeliveryStatus

  - name: a phone that gives $what is absent, and the HSS is asked to tell of its return
    cases:
      - { what: 408, bob: { on: { MESSAGE: 408 } } }
      - { what: 410, bob: { on: { MESSAGE: 410 } } }
      - { what: no answer, bob: { on: { MESSAGE: silence } } }
      - { what: a 200 but no report, bob: { report: none } }
    settings: { IPSMGWSharedConfig: { subscribeToUeReachabilityForIp: true } }
    peers: { bob: $bob, shCache: {} }
    steps:
      - smsc sends text: { to: +447700900002 }
      - wait 5s
      - hlr receives reportSMDeliveryStatus: { smDeliveryOutcome: absentSubscriber, ipSmGwIndicator: true }
      - shCache receives SubscribeReachability: { msisdn: +447700900002 }
      - expect: { fields: { PSDeliveryStatus: FAILED } }
      - smsc receives error: { error: absentSubscriberSM }

  - name: a full memory is reported to both
    peers: { bob: { memoryFull: true } }
    steps:
      - *deliver
      - smsc receives error: { error: smDeliveryFailure, cause: memoryCapacityExceeded, diagnosticInfo: 00d300 }
      - hlr receives reportSMDeliveryStatus: { smDeliveryOutcome: memoryCapacityExceeded }

  - name: any other RP-ERROR is reported to the service centre alone
    peers: { bob: { report: PROTOCOL_ERROR } }
    steps:
      - *deliver
      - smsc receives error: { error: smDeliveryFailure, cause: equipmentProtocolError }
      - hlr receives no reportSMDeliveryStatus

  - name: a subscriber who is not registered is absent
    steps:
      - smsc sends text: { to: +447700900003 }
      - smsc receives error: { error: absentSubscriberSM }

  - name: a report without In-Reply-To is matched by its sender and reference
    peers: { bob: { report: none } }
    steps:
      - *deliver
      - bob sends RP-ACK: { headers: { In-Reply-To: null } }
      - smsc receives result: { operation: mtForwardSM }

  - name: a report that $fault gets $status, and delivers nothing
    cases:
      - { fault: has another reference, status: 488, report: { reference: 99 } }
      - { fault: answers another MESSAGE, status: 404, report: { headers: { In-Reply-To: other } } }
    peers: { bob: { report: none } }
    steps:
      - *deliver
      - bob sends RP-ACK: $report
      - bob receives $status
      - smsc receives nothing
      - bob sends RP-ACK
      - smsc receives result: { operation: mtForwardSM }

  - name: an unknown correlation IMSI is refused, as is the true IMSI
    steps:
      - smsc sends mtForwardSM: { imsi: "001010000000002" }
      - smsc receives error: { error: unidentifiedSubscriber }
      - bob receives nothing

  - name: a delivery gives the correlation IMSI a new lifetime
    steps:
      - *route
      - wait 100s
      - smsc sends mtForwardSM
      - smsc receives result: { operation: mtForwardSM }
      - wait 100s
      - smsc sends mtForwardSM
      - smsc receives result: { operation: mtForwardSM }
      - wait 121s
      - smsc sends mtForwardSM
      - smsc receives error: { error: unidentifiedSubscriber }

  - name: a store that is $failure is a temporary error
    cases: [{ failure: down }, { failure: silence }]
    gateway: { engine: { featureTimeoutMs: 1000 } }
    peers: { store: {} }
    steps:
      - *route
      - store becomes: { failure: $failure }
      - smsc sends mtForwardSM
      - smsc receives error: { error: systemFailure, within: 1s }

  - name: a TPDU that cannot be read is refused
    steps:
      - *route
      - smsc sends mtForwardSM: { tpdu: 040c91 }
      - smsc receives error: { error: unexpectedDataValue }
      - bob receives nothing

  - name: a blocked sender is refused
    steps:
      - *route
      - smsc sends mtForwardSM: { from: +447700900666 }
      - smsc receives error: { error: unidentifiedSubscriber }
      - bob receives nothing
