defaults:
  peers:
    msc: {}
    hlr: {}

tests:
  - name: by the word of $source, a registered user's call is routed to the IMS, and another's goes on
    cases:
      - { source: CASSANDRA, queries: 0 }
      - { source: HSS, queries: 2 }
    settings: { VolteLoadServiceConfig: { registrationDataSource: $source } }
    steps:
      - msc sends initialDP: { from: +447700900001, to: +447700900002, terminating: true }
      - msc receives connect: { destinationRoutingAddress: ["999447700900002"] }
      - msc sends initialDP: { from: +447700900001, to: +447700900009, terminating: true }
      - msc receives continue
      - hss has: { queries: $queries }

  - name: a blocked caller is released, unless the call is to an emergency number
    steps:
      - msc sends initialDP: { from: +447700900666, to: +447700900002 }
      - msc receives releaseCall: { cause: 21 }
      - msc sends initialDP: { from: +447700900666, to: "112" }
      - msc receives continue
