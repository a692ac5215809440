# Whoever is called is busy, so 486 means that the call got through.
defaults:
  peers:
    bob: { on: { INVITE: 486 } }
    network: { on: { INVITE: 486, REFER: 486 } }
    mrf: { number: annc, playsFor: 3s }
