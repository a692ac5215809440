sip:
  listen: ["udp://127.0.0.1:5060", "tcp://127.0.0.1:5060"]
  nextHop: "sip:127.0.0.1:5070" # the I-CSCF or S-CSCF
ss7:
  pointCode: 1
  links:
    - { connect: "tcp://127.0.0.1:2905", pointCode: 2 } # the signalling transfer point
admin:
  listen: "127.0.0.1:8080"

# Online charging. Without these two sections messages are free; the lab brings its own charging server.
# diameter: { originRealm: example.net, peers: [{ address: "tcp://127.0.0.1:3868" }] }
# charging: { realm: ocs.example.net }
