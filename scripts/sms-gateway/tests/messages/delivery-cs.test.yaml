defaults:
  settings: { IPSMGWSharedConfig: { deliveryOrder: CS_ONLY } }
  steps:
    - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
    - smsc receives result

tests:
  - name: a text goes to the MSC with the true IMSI
    peers: { msc: { on: { mtForwardSM: { report: "0000" } } } }
    steps:
      - smsc sends mtForwardSM: { text: Hello }
      - msc receives mtForwardSM:
          text: Hello
          smRpDa: { imsi: "001010000000002" }
          smRpOa: { serviceCentreAddress: +447700900100 }
          ownAddress: { digits: +447700900108, ssn: 8 }
      - smsc receives result: { operation: mtForwardSM, smRpUi: "0000" }
      - bob receives nothing
      - hlr receives no reportSMDeliveryStatus
      - expect: { plan: MTFSM_CS, counters: { IPSMGWCSDelivery.SuccessfullyDeliveredV3: 1 } }

  - name: an MSC of version $version is sent only what that version has
    cases:
      - { version: 1, more: null }
      - { version: 2, more: true }
    peers: { msc: { version: $version } }
    steps:
      - smsc sends mtForwardSM: { more: true, argument: { smDeliveryTimer: 60 } }
      - msc receives mtForwardSM: { version: $version, moreMessagesToSend: $more, smDeliveryTimer: null }
      - smsc receives result: { operation: mtForwardSM, version: 3 }
      - smsc sends mtForwardSM
      - smsc receives result: { operation: mtForwardSM }
      - expect: { counters: { IPSMGWCSDelivery.SuccessfullyDeliveredV$version: 2 } }

  - name: the MSC's dialogue stays open while more messages follow
    steps:
      - smsc sends mtForwardSM: { text: One, more: true }
      - smsc sends mtForwardSM: { text: Two }
      - msc has: { delivered: [{ text: One }, { text: Two }] }
      - expect: { counters: { IPSMGWCSDelivery.AttemptedV3Open: 1, IPSMGWCSDelivery.SuccessfullyDeliveredV3: 2 } }

  - name: when the service centre gives up, so does the gateway
    steps:
      - smsc sends mtForwardSM: { more: true }
      - smsc sends abort
      - msc receives end

  - name: $error of version $msc is $mapped in version $smsc
    cases:
      - { msc: 1, smsc: 2, error: absentSubscriber, mapped: absentSubscriber }
      - { msc: 1, smsc: 2, error: facilityNotSupported, mapped: facilityNotSupported }
      - { msc: 1, smsc: 2, error: illegalSubscriber, mapped: illegalSubscriber } # illegalMS has the same code
      - { msc: 1, smsc: 2, error: smDeliveryFailure, mapped: smDeliveryFailure }
      - { msc: 1, smsc: 2, error: systemFailure, mapped: systemFailure }
      - { msc: 1, smsc: 2, error: unexpectedDataValue, mapped: unexpectedDataValue }
      - { msc: 1, smsc: 2, error: unidentifiedSubscriber, mapped: unidentifiedSubscriber }
      - { msc: 1, smsc: 3, error: absentSubscriber, mapped: absentSubscriberSM }
      - { msc: 1, smsc: 3, error: facilityNotSupported, mapped: facilityNotSupported }
      - { msc: 1, smsc: 3, error: illegalSubscriber, mapped: illegalSubscriber }
      - { msc: 1, smsc: 3, error: smDeliveryFailure, mapped: smDeliveryFailure }
      - { msc: 1, smsc: 3, error: systemFailure, mapped: systemFailure }
      - { msc: 1, smsc: 3, error: unexpectedDataValue, mapped: unexpectedDataValue }
      - { msc: 1, smsc: 3, error: unidentifiedSubscriber, mapped: unidentifiedSubscriber }
      - { msc: 2, smsc: 3, error: absentSubscriber, mapped: absentSubscriberSM }
      - { msc: 2, smsc: 3, error: dataMissing, mapped: dataMissing }
      - { msc: 2, smsc: 3, error: facilityNotSupported, mapped: facilityNotSupported }
      - { msc: 2, smsc: 3, error: illegalEquipment, mapped: illegalEquipment }
      - { msc: 2, smsc: 3, error: illegalSubscriber, mapped: illegalSubscriber }
      - { msc: 2, smsc: 3, error: smDeliveryFailure, mapped: smDeliveryFailure }
      - { msc: 2, smsc: 3, error: subscriberBusyForMTSMS, mapped: subscriberBusyForMTSMS }
      - { msc: 2, smsc: 3, error: systemFailure, mapped: systemFailure }
      - { msc: 2, smsc: 3, error: unexpectedDataValue, mapped: unexpectedDataValue }
      - { msc: 2, smsc: 3, error: unidentifiedSubscriber, mapped: unidentifiedSubscriber }
    peers: { msc: { version: $msc, on: { mtForwardSM: $error } } }
    steps:
      - smsc sends mtForwardSM: { version: $smsc }
      - smsc receives error: { version: $smsc, error: $mapped }

  - name: an absent subscriber is reported to the HLR, with the reason
    peers: { msc: { on: { mtForwardSM: { error: absentSubscriberSM, diagnostic: 1 } } } }
    steps:
      - smsc sends mtForwardSM
      - smsc receives error: { error: absentSubscriberSM, absentSubscriberDiagnosticSM: 1 }
      - hlr receives reportSMDeliveryStatus:
          { smDeliveryOutcome: absentSubscriber, absentSubscriberDiagnosticSM: 1, ipSmGwIndicator: null }

  - name: a full memory is reported to the HLR
    peers: { msc: { on: { mtForwardSM: memoryCapacityExceeded } } }
    steps:
      - smsc sends mtForwardSM
      - smsc receives error: { cause: memoryCapacityExceeded }
      - hlr receives reportSMDeliveryStatus: { smDeliveryOutcome: memoryCapacityExceeded }

  - name: $answer from the MSC is $error, and the HLR is not told
    cases:
      - { answer: subscriberBusyForMTSMS, error: subscriberBusyForMTSMS }
      - { answer: abort, error: systemFailure }
      - { answer: providerAbort, error: systemFailure }
      - { answer: silence, error: systemFailure }
    settings: { IPSMGWSharedConfig: { invokeTimeoutMs: 2000 } }
    peers: { msc: { on: { mtForwardSM: $answer } } }
    steps:
      - smsc sends mtForwardSM
      - smsc receives error: { error: $error, within: 2s }
      - hlr receives no reportSMDeliveryStatus
