# Where slow, failing or unusual peers could cost a subscriber money, a record or their privacy.
defaults:
  peers:
    ocs: { balance: 10 }
  settings:
    IPSMGWSharedConfig: { chargingOptions: [IEC_MO_PS, IEC_MT_PS, IEC_MT_CS] }

define:
  - &submit
    alice sends text: { to: +447700900002, text: Hello }
  - &deliver
    smsc sends text: { to: +447700900002, text: Hello }
  - &locate
    smsc sends sendRoutingInfoForSM: { to: +447700900002 }

tests:
  - name: a calling title with a sign in it is charged and recorded
    peers: { smsc: { number: "44770090010b" } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002, argument: { serviceCentreAddress: "447700900100" } }
      - smsc sends mtForwardSM: { argument: { smRpOa: { serviceCentreAddress: "447700900100" } } }
      - bob receives text
      - expect: { records: { contains: { OC-Plan-Id: MTFSM_PS_CS, OC-Charging-Result: 2001 } } }

  - name: the wait for a debit is not taken from the phone's time to report
    peers: { ocs: { answer: { after: 1900ms } }, bob: { reportAfter: 4s } }
    steps:
      - *deliver
      - wait 1m
      - smsc has: { delivered: 1 }
      - msc receives nothing

  - name: a debit whose answer is lost is refunded, although its repeat meets $result
    cases: [{ result: 3004 }, { result: 4002 }, { result: 5012 }]
    peers: { ocs: { answer: [{ lost: true }, { result: $result }, {}] } }
    steps:
      - *submit
      - wait 5m
      - ocs has: { debits: 1, refunds: 1 }

  - name: a refund that meets $result is sent again
    cases: [{ result: 3004 }, { result: 5012 }]
    peers: { ocs: { answer: [{}, { result: $result }, {}] }, smsc: { on: { moForwardSM: systemFailure } } }
    steps:
      - *submit
      - wait 5m
      - ocs has: { debits: 1, refunds: 1 }

  - name: a delivery whose debit meets $result is debited later
    cases: [{ result: 3002 }, { result: 3004 }, { result: 4002 }]
    peers: { ocs: { answer: [{ result: $result }, {}] } }
    steps:
      - *deliver
      - bob receives text
      - wait 5m
      - ocs has: { debits: 1, refunds: 0 }

  - name: a service centre that gives up during $what costs the recipient nothing
    cases:
      - { what: the debit, ocs: { answer: [{ after: 1s }, {}] }, order: PS_ONLY }
      - { what: the delivery, ocs: {}, order: CS_ONLY }
    settings: { IPSMGWSharedConfig: { deliveryOrder: $order } }
    peers: { ocs: $ocs, msc: { on: { mtForwardSM: { after: 2s } } } }
    steps:
      - smsc sends text: { to: +447700900002, handshake: true }
      - smsc sends abort
      - wait 1m
      - bob receives nothing
      - ocs has: { debits: 1, refunds: 1 }

  - name: a message stays charged and recorded when the promised next one never comes
    steps:
      - *locate
      - smsc sends mtForwardSM: { more: true }
      - wait 30m
      - ocs has: { debits: 1, refunds: 0 }
      - expect: { records: { contains: { OC-MT-PS-Delivery-Result: DELIVERY_SUCCEEDED } } }

  - name: messages of one dialogue that change network are each charged once
    peers: { bob: { report: [RP-ACK, none, RP-ACK, none] } }
    steps:
      - *locate
      - smsc sends mtForwardSM: { text: One, more: true }
      - smsc sends mtForwardSM: { text: Two, more: true }
      - wait 5s
      - smsc sends mtForwardSM: { text: Three, more: true }
      - smsc sends mtForwardSM: { text: Four }
      - wait 1m
      - msc has: { delivered: [{ text: Two }, { text: Four }] }
      - ocs has: { debits: 4, refunds: 0 }

  - name: a later message of a dialogue that a script refuses is in the record
    lists: { blocked-senders: ["447700900003"] }
    steps:
      - *locate
      - smsc sends mtForwardSM: { more: true }
      - smsc sends mtForwardSM: { from: +447700900003 }
      - ocs has: { debits: 1, refunds: 0 }
      - expect:
          records: { contains: { SMS-Information: [{ Number-Of-Messages-Sent: 1 }, { Number-Of-Messages-Sent: 0 }] } }

  - name: an RP-ERROR for want of credit is counted
    subscribers: { +447700900001: { balance: 0 } }
    steps:
      - *submit
      - expect: { counters: { IPSMGWMOSubmitReport.SentError: 1 } }

  - name: two routing queries in one dialogue are not relayed, since one answer would show the true IMSI
    steps:
      - smsc sends tcap:
          hex: "6266480400000abc6b1e281c060700118605010101a011600f80020780a1090607040000010014036c3e\
            a11d02010102012d30158007914477000900208101ff820791447700091000\
            a11d02010202012d30158007914477000900208101ff820791447700091000"
      - hlr receives nothing
      - expect: { ran: [IPSMGWMapProxy], sessions: 0 }

  - name: a phone whose number is written without a plus can text
    peers: { alice: { number: 447700900001 } }
    steps:
      - *submit
      - alice receives RP-ACK
