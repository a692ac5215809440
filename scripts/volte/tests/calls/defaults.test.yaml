defaults:
  peers:
    carol: { number: +447700900003 }
    dave: { number: +447700900004 }
    mrf: { number: annc, playsFor: 3s }
