defaults:
  peers:
    alice: { number: +447700900001 }
    hlr: {}
    shCache: {}

define:
  - &memoryAvailable
    - alice sends RP-SMMA
    - alice receives 202

tests:
  - name: memory available is passed to the HLR and acknowledged
    steps:
      - *memoryAvailable
      - hlr receives sendRoutingInfoForSM: { msisdn: +447700900001 }
      - hlr receives readyForSM: { alertReason: memoryAvailable }
      - alice receives RP-ACK: { reference: 1, inReplyTo: { not: null } }
      - expect: { plan: SMMA, counters: { IPSMGWSMMAResponse.SentRPACK: 1 } }

  - name: $error to $operation gives RP cause $cause
    cases:
      - { operation: sendRoutingInfoForSM, error: unknownSubscriber, cause: 30 }
      - { operation: sendRoutingInfoForSM, error: callBarred, cause: 10 }
      - { operation: sendRoutingInfoForSM, error: teleserviceNotProvisioned, cause: 50 }
      - { operation: sendRoutingInfoForSM, error: absentSubscriber, cause: 27 }
      - { operation: sendRoutingInfoForSM, error: facilityNotSupported, cause: 69 }
      - { operation: sendRoutingInfoForSM, error: systemFailure, cause: 38 }
      - { operation: sendRoutingInfoForSM, error: silence, cause: 38 }
      - { operation: readyForSM, error: unknownSubscriber, cause: 30 }
      - { operation: readyForSM, error: facilityNotSupported, cause: 69 }
      - { operation: readyForSM, error: dataMissing, cause: 38 }
      - { operation: readyForSM, error: abort, cause: 38 }
      - { operation: readyForSM, error: silence, cause: 38 }
    peers: { hlr: { on: { $operation: $error } } }
    steps:
      - *memoryAvailable
      - alice receives MESSAGE: { within: 10s, body: { type: RP-ERROR, reference: 1, cause: $cause } }
      - expect: { counters: { IPSMGWSMMAResponse.SentRPError: 1 } }

  - name: an acknowledgement that the phone refuses is counted
    peers: { alice: { on: { MESSAGE: 480 } } }
    steps:
      - *memoryAvailable
      - expect: { counters: { IPSMGWSMMAResponse.FailedToSendRPACK: 1, IPSMGWSMMAResponse.SentRPACK: 0 } }

  - name: a sender without a number is refused, and the HLR is not asked
    peers: { alice: { number: null } }
    steps:
      - *memoryAvailable
      - alice receives MESSAGE: { body: { type: RP-ERROR, cause: 28 } }
      - hlr receives nothing

  - name: a reachability notification alerts the HLR
    steps:
      - shCache sends ReachabilityNotification: { msisdn: +447700900001 }
      - shCache receives 202
      - hlr receives sendRoutingInfoForSM: { msisdn: +447700900001 }
      - hlr receives readyForSM: { alertReason: msPresent }
      - expect: { plan: Sh_PNR, fields: { ReadyForSMResult: SUCCESS } }

  - name: a notification for a subscriber whom the HLR does not know goes no further
    peers: { hlr: { on: { sendRoutingInfoForSM: unknownSubscriber } } }
    steps:
      - shCache sends ReachabilityNotification: { msisdn: +447700900001 }
      - hlr receives no readyForSM
      - expect: { counters: { IPSMGWReadyForSM.SRI4SMFailed: 1 } }
