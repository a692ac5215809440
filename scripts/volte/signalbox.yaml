sip:
  listen: ["udp://127.0.0.1:5060", "tcp://127.0.0.1:5060"]
  nextHop: "sip:127.0.0.1:5070" # the S-CSCF, for a request that has no further Route
subscribers:
  source: files # one XML file for each subscriber, in subscribers/
admin:
  listen: "127.0.0.1:8080"

# With an HSS:
# diameter: { originRealm: example.net, peers: [{ address: "tcp://127.0.0.1:3868" }] }
# subscribers: { source: diameter, realm: hss.example.net }

# With an HLR, or for calls that an MSC triggers with CAP:
# ss7: { pointCode: 1, links: [{ connect: "tcp://127.0.0.1:2905", pointCode: 2 }] }
