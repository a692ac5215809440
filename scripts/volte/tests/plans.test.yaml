tests:
  - name: a call for a served user is connected
    subscribers:
      +447700900002: { simservs: <communication-waiting/> }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - hss receives UDR: { publicId: "sip:+447700900002@ims.example.com", serviceIndication: MMTEL-Services }
      - bob receives INVITE
      - expect: { plan: mmtel-term, fields: { SubscriberDataStatus: LOADED, IsLoggedIn: true } }
      - everyone hangs up
