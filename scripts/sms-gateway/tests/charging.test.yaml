defaults:
  peers:
    alice: { number: +447700900001 }
    bob: { number: +447700900002 }
    smsc: {}
    hlr: {}
    msc: {}
    ocs: { balance: 10 }
  subscribers:
    +447700900002: { registered: true, imsi: "001010000000002" }
  settings:
    IPSMGWSharedConfig: { chargingOptions: [IEC_MO_PS, IEC_MT_PS, IEC_MT_CS] }

define:
  - &submit
    - alice sends text: { to: +447700900002, text: Hello }
  - &deliver
    - smsc sends text: { from: +447700900001, to: +447700900002, text: Hello }

tests:
  - name: a submission waits for its debit, and leaves one record
    peers: { ocs: { answer: { after: 1s } } }
    steps:
      - *submit
      - ocs receives CCR:
          type: DIRECT_DEBITING
          subscriber: +447700900001
          avps:
            Service-Context-Id: 12.32274@3gpp.org
            OC-SM-Message-Type: SUBMISSION
            Service-Information:
              SMS-Information: { Recipient-Info: { Recipient-Address: { Address-Data: +447700900002 } } }
      - smsc receives nothing
      - alice receives RP-ACK: { within: 1s }
      - ocs has: { balances: { 447700900001: 9 }, refunds: 0 }
      - expect:
          records:
            - OC-Plan-Id: MOFSM
              OC-Submit-Report-Type: SUCCESS
              OC-Charging-Result: 2001
              MSISDN: +447700900001
              SMS-Information: { Number-Of-Messages-Sent: 1 }
              OC-Charging-Instance: { OC-Session-Counter: { OC-Cumulative-Committed-Used: 1 } }

  - name: a submission that meets $outcome is refunded
    cases: [{ outcome: systemFailure }, { outcome: abort }, { outcome: silence }]
    peers: { smsc: { on: { moForwardSM: $outcome } } }
    steps:
      - *submit
      - alice receives RP-ERROR: { within: 10s }
      - wait 1m
      - ocs has: { debits: 1, refunds: 1, balances: { 447700900001: 10 } }
      - expect:
          records:
            - SMS-Information: { Number-Of-Messages-Sent: 0 }
              OC-Charging-Instance: { OC-Session-Counter: { OC-Cumulative-Granted-Refund: 1 } }

  - name: without credit a submission is barred
    subscribers: { +447700900001: { balance: 0 } }
    steps:
      - *submit
      - alice receives RP-ERROR: { cause: CALL_BARRED }
      - smsc receives nothing
      - ocs has: { debits: 0, refunds: 0 }
      - expect: { records: [{ OC-Charging-Result: 4012 }] }

  - name: a message that the charging server calls free is passed on
    peers: { ocs: { answer: { result: 4011 } } }
    steps:
      - *submit
      - alice receives RP-ACK
      - ocs has: { debits: 0, refunds: 0 }

  - name: when the debit $fate, the phone is told to try again, and pays nothing
    cases:
      - { fate: is answered late, answer: { after: 5s }, debits: 1, duplicates: 0 }
      - { fate: is answered very late, answer: { after: 45s }, debits: 1, duplicates: 1 }
      - { fate: is made but never answered, answer: { lost: true }, debits: 1, duplicates: 1 }
      - { fate: is made as the link fails, answer: { disconnect: true }, debits: 1, duplicates: 1 }
      - { fate: is ignored, answer: { silence: true }, debits: 1, duplicates: 0 }
      - { fate: is turned away, answer: { result: 3004 }, debits: 0, duplicates: 0 }
      - { fate: meets an error, answer: { result: 5012 }, debits: 0, duplicates: 0 }
    peers: { ocs: { answer: [$answer, {}] } }
    steps:
      - *submit
      - alice receives RP-ERROR: { cause: TEMPORARY_FAILURE, within: 2s }
      - wait 2m
      - smsc receives nothing
      - ocs has: { debits: $debits, refunds: $debits, duplicates: $duplicates }

  - name: a passing error does not lose $what
    cases:
      - { what: a refund, answers: [{}, { result: 5012 }, {}] }
      - { what: the answer to a repeated debit, answers: [{ lost: true }, { result: 5012 }, {}] }
    peers: { ocs: { answer: $answers }, smsc: { on: { moForwardSM: systemFailure } } }
    steps:
      - *submit
      - wait 1m
      - ocs has: { debits: 1, refunds: 1 }

  - name: a delivery that meets the error $result is debited later, and its record is not one to bill
    cases: [{ result: 4002 }, { result: 5012 }]
    peers: { ocs: { answer: [{ result: $result }, {}] } }
    steps:
      - *deliver
      - bob receives text
      - ocs has: { debits: 1, refunds: 0 }
      - expect: { records: { contains: { OC-Plan-Id: MTFSM_PS_CS, OC-Charging-Result: 3002 } } }

  - name: a refund that is refused for good is logged
    peers: { ocs: { answer: [{}, { result: 5012 }] }, smsc: { on: { moForwardSM: systemFailure } } }
    steps:
      - *submit
      - wait 11m
      - expect: { logs: { contains: refused a spooled charging request } }

  - name: a refund outlasts the charging server's absence
    peers: { smsc: { on: { moForwardSM: silence } } }
    steps:
      - *submit
      - ocs becomes: { switchedOff: true }
      - wait 10m
      - ocs becomes: { switchedOff: false }
      - wait 10s
      - ocs has: { debits: 1, refunds: 1 }

  - name: with $options, a delivery that falls back costs $debits less $refunds
    cases:
      - { options: [IEC_MT_PS, IEC_MT_CS], debits: 1, refunds: 0 }
      - { options: [IEC_MT_PS], debits: 1, refunds: 1 }
      - { options: [IEC_MT_CS], debits: 1, refunds: 0 }
      - { options: [IEC_MO_PS], debits: 0, refunds: 0 }
    settings: { IPSMGWSharedConfig: { chargingOptions: $options } }
    peers: { bob: { report: none } }
    steps:
      - *deliver
      - msc receives mtForwardSM: { within: 10s }
      - wait 1m
      - smsc has: { delivered: 1 }
      - ocs has: { debits: $debits, refunds: $refunds }
      - expect:
          records:
            contains: { OC-MT-PS-Delivery-Result: DELIVERY_FAILED, OC-MT-CS-Delivery-Result: DELIVERY_SUCCEEDED }

  - name: a delivery that fails over both networks is refunded once
    peers: { bob: { report: none }, msc: { on: { mtForwardSM: systemFailure } } }
    steps:
      - *deliver
      - wait 1m
      - ocs has: { debits: 1, refunds: 1 }

  - name: each message of a dialogue is charged by its own fate
    settings: { IPSMGWSharedConfig: { deliveryOrder: PS_ONLY } }
    peers: { bob: { report: [RP-ACK, MEMORY_CAPACITY_EXCEEDED] } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
      - smsc sends mtForwardSM: { text: One, more: true }
      - smsc sends mtForwardSM: { text: Two }
      - ocs has: { debits: 2, refunds: 1, balances: { 447700900002: 9 } }
      - expect:
          records: { contains: { SMS-Information: [{ Number-Of-Messages-Sent: 1 }, { Number-Of-Messages-Sent: 0 }] } }

  - name: without credit a delivery is refused, and does not fall back
    peers: { ocs: { balance: 0 } }
    steps:
      - *deliver
      - smsc receives error
      - bob receives nothing
      - msc receives nothing

  - name: a delivery goes on without the charging server, and is debited later
    peers: { ocs: { switchedOff: true } }
    steps:
      - *deliver
      - bob receives text
      - expect: { records: { contains: { OC-Charging-Result: 3002, OC-IMPU: { contains: "447700900002" } } } }
      - ocs becomes: { switchedOff: false }
      - ocs receives CCR: { type: DIRECT_DEBITING, retransmitted: false, within: 10s }
      - ocs has: { debits: 1, refunds: 0 }

  - name: a message that a script refuses has a record, and no debit
    lists: { barred-recipients: ["447700900002"] }
    steps:
      - *submit
      - ocs receives nothing
      - expect: { records: [{ OC-Charging-Result: -1, SMS-Information: { Number-Of-Messages-Sent: 0 } }] }
