define:
  - &barred <incoming-communication-barring><cp:ruleset><cp:rule id="all"/></cp:ruleset></incoming-communication-barring>
  - &call { alice sends INVITE: { to: +447700900002 } }

defaults:
  settings: { SubscriberDataLookupFromHSS: { operatorBarring: false } }
  subscribers:
    +447700900002: { simservs: *barred }

tests:
  - name: a document is fetched once, under the default identity, and then followed
    steps:
      - *call
      - hss receives UDR: { publicId: "sip:+447700900002@ims.example.com", serviceIndication: MMTEL-Services }
      - hss receives SNR: { serviceIndication: MMTEL-Services }
      - alice receives 603
      - wait 50m
      - *call
      - alice receives 603
      - hss receives nothing
      - wait 11m
      - *call
      - hss receives UDR

  - name: a change applies to the next call
    steps:
      - *call
      - alice receives 603
      - hss sends PNR: { number: +447700900002, simservs: <communication-waiting/> }
      - hss receives PNA: { result: 2001 }
      - *call
      - alice receives 486

  - name: a document whose changes the HSS will not report is soon fetched again
    peers: { hss: { answer: [{}, { result: 5012 }] } }
    steps:
      - *call
      - hss receives SNR
      - wait 31s
      - *call
      - hss receives UDR

  - name: calls that come together share one query
    peers: { hss: { answer: { after: 100ms } } }
    steps:
      - *call
      - *call
      - wait 1s
      - hss has: { queries: 1 }
      - expect: { counters: { MMTelICB.CallBarred: 2 } }

  - name: a cached document outlasts the HSS for a while
    steps:
      - *call
      - alice receives 603
      - hss becomes: { answer: { silence: true } }
      - wait 90m
      - *call
      - alice receives 603: { within: 3s }
      - wait 1h
      - *call
      - alice receives 486: { within: 3s }

  - name: an unknown subscriber gets the network's default services
    steps:
      - alice sends INVITE: { to: "sip:+44-7700-900009@example.org;user=phone" }
      - hss receives UDR: { publicId: "sip:+447700900009@example.org" }
      - hss receives UDR: { publicId: "tel:+447700900009" }
      - alice receives 486
      - expect: { fields: { SubscriberDataStatus: ABSENT } }

  - name: when $what, calls go on, but not to other countries
    cases:
      - { what: the HSS is silent, answer: { silence: true }, xml: <simservs/>, status: UNAVAILABLE, counter: Failed }
      - { what: the HSS refuses, answer: { result: 5001 }, xml: <simservs/>, status: UNAVAILABLE, counter: Failed }
      - { what: the XML is broken, answer: {}, xml: <simservs>, status: UNREADABLE, counter: SubscriberDataUnreadable }
      - {
          what: the XML is something else,
          answer: {},
          xml: <html/>,
          status: UNREADABLE,
          counter: SubscriberDataUnreadable,
        }
    peers: { hss: { answer: $answer } }
    subscribers:
      +447700900001: { repositoryData: { MMTEL-Services: $xml } }
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig }
      - alice receives 486: { within: 3s }
      - alice sends INVITE: { to: +33199001234, route: orig }
      - alice receives 503: { within: 3s }
      - expect: { fields: { SubscriberDataStatus: $status }, counters: { SubscriberDataLookupFromHSS.$counter: 2 } }

  - name: an Sh cache can stand in for the HSS
    peers: { hss: null, shCache: {} }
    gateway: { subscribers: { source: shCache } }
    subscribers:
      +447700900002:
        repositoryData:
          MMTEL-Services: <simservs><incoming-communication-barring><ruleset><rule/></ruleset></incoming-communication-barring></simservs>
    steps:
      - *call
      - shCache receives GetRepositoryData
      - alice receives 603
      - *call
      - alice receives 603
      - shCache receives nothing

  - name: a companion device calls under the identity that it shares
    settings: { SubscriberDataLookupFromHSS: { companionDevices: true } }
    peers: { bob: { on: { INVITE: 200 } } }
    subscribers:
      +447700900001:
        repositoryData:
          Metaswitch-TAS-Services: |
            <metaswitch-services><complete-companion-device><operator-companion-device authorized="true">
              <msisdn>447700900001</msisdn>
              <shared-identity>tel:+447700900010</shared-identity>
            </operator-companion-device></complete-companion-device></metaswitch-services>
    steps:
      - alice sends INVITE:
          { to: +447700900002, route: orig, headers: &own { P-Asserted-Identity: "<tel:+447700900001>" } }
      - bob receives INVITE: { from: +447700900010, headers: &shared { P-Asserted-Identity: "<tel:+447700900010>" } }
      - alice sends BYE: { headers: *own }
      - bob receives BYE: { from: +447700900010, headers: *shared }

  - name: faulty default services are reported, and the subscriber's own still apply
    settings: { HomeNetwork: { defaultServices: <simservs> } }
    steps:
      - *call
      - alice receives 603
      - expect: { counters: { SubscriberDataLookupFromHSS.IssuedWarning: 1 } }
