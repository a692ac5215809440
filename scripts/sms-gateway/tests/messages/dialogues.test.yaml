tests:
  - name: the context $context is refused
    cases:
      - { context: shortMsgMORelay, plan: MOFSM }
      - { context: anyTimeInfoEnquiry, plan: UnknownACN }
      - { context: 0.4.0.0.1.0.1.3, plan: UnknownACN }
    steps:
      - smsc sends begin: { context: $context, negotiate: false }
      - smsc receives abort: { reason: refused }
      - expect: { plan: $plan }

  - name: with $listed on the whitelist, the service centre gets $answer
    cases:
      - { listed: "4477009001", answer: result }
      - { listed: "4477009002", answer: abort }
    lists: { sccp-whitelist: [$listed] }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
      - smsc receives $answer

  - name: the network operator selects its own settings
    settings:
      "::::": { IPSMGWDetermineNetworkOperator: { defaultNetworkOperator: Rocket } }
      ":Rocket:::": { IPSMGWSharedConfig: { gatewayAddress: "447700900501" } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
      - smsc receives result: { locationInfoWithLmsi: { networkNodeNumber: +447700900501 } }
