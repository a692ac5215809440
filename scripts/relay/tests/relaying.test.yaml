tests:
  - name: a call is set up and cleared
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob receives INVITE: { from: +447700900001 }
      - bob sends 180
      - alice receives 180
      - wait 5s
      - bob sends 200
      - alice receives 200
      - bob receives ACK
      - wait 3m
      - bob sends BYE
      - alice receives BYE
      - expect: { sessions: 0 }

  - name: a message and its answer are relayed
    peers:
      bob: { on: { MESSAGE: 202 } }
    steps:
      - alice sends MESSAGE: { to: +447700900002, body: Hello }
      - bob receives MESSAGE: { body: Hello }
      - alice receives 202

  - name: the caller hears when the next hop is silent
    peers:
      bob: { on: { INVITE: silence } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - wait 31s
      - alice receives nothing
      - alice receives 408: { within: 1s }

  - name: equipment and location stay out of each $method and its answer
    cases: [{ method: INVITE }, { method: MESSAGE }]
    peers:
      bob: { on: { $method: { status: 200, headers: { Server: Acme PBX 2.1 } } } }
    steps:
      - alice sends $method:
          to: +447700900002
          headers: { User-Agent: Acme Phone 7, P-Access-Network-Info: 3GPP-E-UTRAN-FDD, Subject: Lunch }
      - bob receives $method:
          headers: { User-Agent: null, P-Access-Network-Info: null, Subject: Lunch }
      - alice receives 200: { headers: { Server: null } }
