tests:
  - name: $method from $from to $to gets $status
    cases:
      - { method: INVITE, from: +447700900001, to: +449098790123, status: 603 }
      - { method: MESSAGE, from: +447700900001, to: +449098790123, status: 603 }
      - { method: INVITE, from: +447700900666, to: +447700900002, status: 403 }
    steps:
      - alice sends $method: { from: $from, to: $to }
      - alice receives $status
      - bob receives nothing
      - network receives nothing

  - name: a suspended subscriber can call $number, with priority and location
    cases: [{ number: 112 }, { number: 999 }]
    steps:
      - alice sends INVITE:
          from: +447700900666
          to: $number
          headers: { P-Access-Network-Info: 3GPP-E-UTRAN-FDD }
      - network receives INVITE:
          headers: { Priority: emergency, P-Access-Network-Info: 3GPP-E-UTRAN-FDD }
      - expect: { notRan: SipReject }

  - name: a number that only starts like an emergency number is not one
    steps:
      - alice sends INVITE: { from: +447700900666, to: 1123 }
      - alice receives 403
