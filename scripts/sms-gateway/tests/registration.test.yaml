defaults:
  peers:
    alice: { number: +447700900001 }
    hlr: {}
    store: {}

define:
  - &activated
    - hlr receives anyTimeModification:
        subscriberIdentity: { msisdn: +447700900001 }
        modificationRequestForIpSmGwData: { modifyRegistrationStatus: activate }
  - &deactivated
    - hlr receives anyTimeModification:
        subscriberIdentity: { msisdn: +447700900001 }
        modificationRequestForIpSmGwData: { modifyRegistrationStatus: deactivate }

tests:
  - name: a registration is stored under each identity, and the HLR is told and then alerted
    steps:
      - alice sends register: { expiresIn: 10m }
      - alice receives 200: { headers: { Expires: 600 } }
      - store receives put: { table: assocuris, key: sip:+447700900001@ims.example.com }
      - store receives put: { table: assocuris, key: tel:+447700900001 }
      - *activated
      - hlr receives sendRoutingInfoForSM: { msisdn: +447700900001 }
      - hlr receives readyForSM: { alertReason: msPresent }
      - expect:
          plan: register
          fields: { RegistrationType: INITIAL, IsSmsip: true, ATMResult: ACTIVATED, ReadyForSMResult: SUCCESS }

  - name: a refresh leaves the HLR alone, and starts the lifetime again
    subscribers: { +447700900001: { registered: { expiresIn: 10m } } }
    steps:
      - wait 9m
      - alice sends register: { expiresIn: 10m }
      - wait 9m
      - alice sends register: { expiresIn: 10m }
      - hlr receives nothing
      - expect: { counters: { StoreRegistration.Refreshed: 2, StoreRegistration.Registered: 0 } }

  - name: a registration after expiry is a new one
    subscribers: { +447700900001: { registered: { expiresIn: 10m } } }
    steps:
      - wait 10m
      - alice sends register
      - *activated
      - expect: { fields: { RegistrationType: INITIAL } }

  - name: a device without SMS over IP is stored, and the HLR is not told until it gains that
    steps:
      - alice sends register: { sms: false }
      - alice receives 200
      - hlr receives nothing
      - alice sends register
      - *activated
      - alice sends register: { sms: false }
      - *deactivated

  - name: the HLR is told only when the last device for short messages has gone
    subscribers: { +447700900001: { registered: [{}, {}, { sms: false }] } }
    steps:
      - alice sends deregister: { device: 1 }
      - alice receives 200: { headers: { Expires: 0 } }
      - hlr receives nothing
      - alice sends deregister: { device: 2 }
      - *deactivated
      - hlr receives nothing
      - expect: { plan: de_register, fields: { ATMResult: DEACTIVATED } }

  - name: the network de-registers every device, $when
    cases:
      - { when: before they expire, delay: 1m }
      - { when: after they have expired, delay: 11m }
    subscribers: { +447700900001: { registered: [{ expiresIn: 10m }, { expiresIn: 10m }] } }
    steps:
      - wait $delay
      - alice sends deregister: { byNetwork: true, identities: [tel:+44-7700-900001] }
      - alice receives 200
      - *deactivated
      - alice sends deregister: { byNetwork: true }
      - alice receives 200
      - hlr receives nothing

  - name: an identity that has left the set is removed
    subscribers:
      +447700900001: { registered: { identities: [tel:+447700900001, sip:old@ims.example.com] } }
    steps:
      - alice sends register: { identities: [tel:+447700900001, sip:new@ims.example.com] }
      - store receives delete: { table: assocuris, key: sip:old@ims.example.com }
      - store receives no delete
      - store receives put: { table: assocuris, key: sip:new@ims.example.com }

  - name: a subscriber without a number is registered, but cannot be named to the HLR
    steps:
      - alice sends register: { identities: [sip:alice@ims.example.com] }
      - alice receives 200
      - hlr receives nothing
      - expect:
          counters: { IPSMGWDetermineSMSRegistration.FailedToDetermineMSISDN: 1, IPSMGWATMRegistration.Failed: 1 }

  - name: the S-CSCF does not wait for a silent HLR, and the next refresh tries again
    peers: { hlr: { on: { anyTimeModification: [silence, accept] } } }
    steps:
      - alice sends register
      - alice receives 200
      - *activated
      - wait 10s
      - hlr receives nothing
      - expect: { fields: { ATMResult: FAILED }, counters: { IPSMGWATMRegistration.RequestFailed: 1 } }
      - alice sends register
      - *activated
      - hlr receives readyForSM
      - alice sends register
      - hlr receives nothing

  - name: an HLR that refuses the gateway is not asked again on a refresh
    peers: { hlr: { on: { anyTimeModification: atmNotAllowed } } }
    steps:
      - alice sends register
      - *activated
      - alice sends register
      - hlr receives nothing

  - name: a REGISTER gets 500 when the store is $failure
    cases: [{ failure: down }, { failure: silence }]
    peers: { store: { failure: $failure } }
    steps:
      - alice sends register
      - alice receives 500: { within: 30s }
      - hlr receives nothing

  - name: a body that cannot be understood gets 400 with the cause
    steps:
      - alice sends REGISTER: { to: +447700900001, contentType: multipart/mixed, body: "--x" }
      - alice receives 400: { reason: The multipart Content-Type has no boundary }
      - store receives nothing
      - expect: { counters: { StoreRegistration.Rejected: 1 } }

  - name: a phone that restarts replaces its earlier registration
    subscribers: { +447700900001: { registered: true } }
    steps:
      - alice sends REGISTER:
          to: tel:+447700900001
          contentType: message/sip
          body: |
            REGISTER sip:ims.example.com SIP/2.0
            Call-ID: after-restart
            Contact: <sip:192.0.2.77>;+g.3gpp.smsip;+sip.instance="<urn:uuid:00000000-0000-4000-8000-000000000001>"
      - alice receives 200
      - store receives put: { table: registrationdata, key: after-restart }
      - store receives delete: { table: registrationdata, key: register-447700900001-1 }
      - *activated

  - name: a lookup for a subscriber $who counts $counter
    cases:
      - { who: with a tel URI, registered: true, counter: SupportSMSIP, found: true }
      - who: with only a SIP URI
        registered: { identities: ["sip:+447700900001@ims.example.com;user=phone"] }
        counter: SupportSMSIP
        found: true
      - { who: without SMS over IP, registered: { sms: false }, counter: RegistrationRetrieveSuccess, found: false }
      - { who: who has expired, registered: { expiresIn: 1m }, counter: SubscriberNotActive, found: false }
      - { who: who never registered, registered: false, counter: SubscriberNotRegistered, found: false }
    subscribers: { +447700900001: { registered: $registered } }
    peers: { smsc: {}, hlr: { on: { sendRoutingInfoForSM: absentSubscriberSM } } }
    steps:
      - wait 1m
      - smsc sends sendRoutingInfoForSM: { to: +447700900001 }
      - expect:
          fields: { IsSMSOverIPRegistered: $found }
          counters: { IPSMGWRegistrationLookupFromCassandra.$counter: 1 }

  - name: a phone that is switched on again has service centres alerted
    subscribers: { +447700900001: { registered: true } }
    steps:
      - alice becomes: { switchedOff: true }
      - hlr receives nothing
      - alice becomes: { switchedOff: false }
      - *activated
      - hlr receives readyForSM
