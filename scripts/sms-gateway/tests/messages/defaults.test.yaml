defaults:
  peers:
    alice: { number: +447700900001 }
    bob: { number: +447700900002 }
    smsc: {}
    hlr: {}
    msc: {}
  subscribers:
    +447700900002: { registered: true, imsi: "001010000000002" }
