defaults:
  settings: { IPSMGWPSDelivery: { fallbackTimerMs: 3000 } }

define:
  - &deliver
    smsc sends text: { to: +447700900002, text: Hello }
  - &csFirst { IPSMGWSharedConfig: { deliveryOrder: CS_THEN_PS } }

tests:
  - name: the MSC is not tried when the phone has the message
    steps:
      - *deliver
      - bob receives text
      - msc receives nothing
      - smsc has: { delivered: 1 }

  - name: the MSC is tried after $what
    cases:
      - { what: a refusal, bob: { switchedOff: true } }
      - { what: no answer, bob: { on: { MESSAGE: silence } } }
      - { what: a 200 but no report, bob: { report: none } }
      - { what: an RP-ERROR, bob: { report: PROTOCOL_ERROR } }
    peers: { bob: $bob }
    steps:
      - *deliver
      - msc receives mtForwardSM: { text: Hello, within: 3s }
      - smsc receives result: { operation: mtForwardSM }
      - expect: { plan: MTFSM_PS_CS, fields: { PSDeliveryStatus: FAILED, CSDeliveryStatus: SUCCEEDED } }

  - name: the MSC is tried at once for a phone without SMS over IP
    subscribers: { +447700900002: { registered: { sms: false } } }
    steps:
      - *deliver
      - msc receives mtForwardSM
      - bob receives nothing

  - name: the fallback waits for its timer, and a later report gets 404
    peers: { bob: { reportAfter: 4s } }
    steps:
      - *deliver
      - wait 2999ms
      - msc receives nothing
      - wait 1ms
      - msc receives mtForwardSM
      - bob receives 404: { within: 1s }

  - name: an RP cause on the avoidance list ends the delivery
    peers: { bob: { memoryFull: true } }
    steps:
      - *deliver
      - smsc receives error: { cause: memoryCapacityExceeded }
      - msc receives nothing

  - name: a text waits while the memory is full, and arrives when there is room
    peers: { bob: { memoryFull: true }, smsc: { forwards: true } }
    steps:
      - *deliver
      - bob receives no text
      - bob becomes: { memoryFull: false }
      - hlr receives readyForSM: { alertReason: memoryAvailable }
      - bob receives text: { text: Hello, within: 1s }

  - name: with no avoidance codes, even a full memory falls back
    settings: { IPSMGWPSDelivery: { rpErrorFallbackAvoidanceCodes: [] } }
    peers: { bob: { memoryFull: true } }
    steps:
      - *deliver
      - msc receives mtForwardSM

  - name: when both fail, the service centre gets the MSC's error, and the HLR both outcomes
    peers: { bob: { on: { MESSAGE: 408 } }, msc: { on: { mtForwardSM: subscriberBusyForMTSMS } } }
    steps:
      - *deliver
      - smsc receives error: { error: subscriberBusyForMTSMS }
      - hlr receives reportSMDeliveryStatus:
          { smDeliveryOutcome: absentSubscriber, ipSmGwSmDeliveryOutcome: absentSubscriber, ipSmGwIndicator: null }

  - name: there is no fallback once the service centre has given up
    peers: { bob: { report: none } }
    steps:
      - smsc sends text: { to: +447700900002, handshake: true }
      - smsc sends abort
      - wait 3s
      - msc receives nothing

  - name: the phone is not tried when the MSC has delivered
    settings: *csFirst
    steps:
      - *deliver
      - smsc receives result: { operation: mtForwardSM }
      - bob receives nothing
      - expect: { plan: MTFSM_CS_PS }

  - name: the phone is tried after $answer from the MSC
    cases:
      - {
          answer: absentSubscriberSM,
          outcomes: { smDeliveryOutcome: absentSubscriber, ipSmGwSmDeliveryOutcome: successfulTransfer },
        }
      - { answer: equipmentProtocolError, outcomes: { smDeliveryOutcome: successfulTransfer, ipSmGwIndicator: true } }
      - { answer: abort, outcomes: { smDeliveryOutcome: successfulTransfer, ipSmGwIndicator: true } }
    settings: *csFirst
    peers: { msc: { on: { mtForwardSM: $answer } } }
    steps:
      - *deliver
      - bob receives text: { text: Hello }
      - smsc receives result: { operation: mtForwardSM }
      - hlr receives reportSMDeliveryStatus: $outcomes

  - name: a failure cause on the avoidance list ends the delivery
    settings: *csFirst
    peers: { msc: { on: { mtForwardSM: memoryCapacityExceeded } } }
    steps:
      - *deliver
      - smsc receives error: { cause: memoryCapacityExceeded }
      - hlr receives reportSMDeliveryStatus: { smDeliveryOutcome: memoryCapacityExceeded }
      - bob receives nothing

  - name: without a registration to fall back to, the MSC's error stands
    settings: *csFirst
    peers: { msc: { on: { mtForwardSM: subscriberBusyForMTSMS } } }
    steps:
      - smsc sends text: { to: +447700900003 }
      - smsc receives error: { error: subscriberBusyForMTSMS }
      - hlr receives no reportSMDeliveryStatus
