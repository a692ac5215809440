# Every test in this folder starts from here.
defaults:
  peers:
    alice: { number: +447700900001 }
    bob: { number: +447700900002 }
    network: {} # takes every other number that goes to sip.nextHop
  finally:
    - everyone hangs up
