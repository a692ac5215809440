defaults:
  peers:
    fixed: { address: 127.0.0.1:5071 }
    freephone: { address: 127.0.0.1:5072 }

tests:
  - name: a call to $number goes to $peer
    cases:
      - { number: +442079460123, peer: fixed }
      - { number: +448081570123, peer: freephone }
      - { number: +441632960123, peer: network }
    steps:
      - alice sends INVITE: { to: $number }
      - $peer receives INVITE: { to: $number }
