defaults:
  peers:
    alice: { number: +447700900001 }
    bob: { number: +447700900002 }
    hss: {}
  subscribers:
    +447700900001: { registered: true }
    +447700900002: { registered: true }
