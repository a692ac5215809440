sip:
  listen: ["udp://127.0.0.1:5060", "tcp://127.0.0.1:5060"]
  nextHop: "sip:127.0.0.1:5070"
admin:
  listen: "127.0.0.1:8080"
