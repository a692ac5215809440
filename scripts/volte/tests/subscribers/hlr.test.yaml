define:
  - &france { accessNetwork: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001" }

defaults:
  peers:
    hss: null
    hlr: {}
  settings:
    VolteLoadServiceConfig: { subscriberDataSource: HLR }

tests:
  - name: $category gives $status for a call to $party
    cases:
      - { category: allOgCallsBarred, party: +447700900002, device: true, status: 603 }
      - { category: internationalOgCallsBarred, party: +33199001234, device: true, status: 603 }
      - { category: internationalOgCallsBarred, party: +447700900002, device: true, status: 486 }
      - { category: internationalOgCallsNotToHplmnCountryBarred, party: +12025550100, device: *france, status: 603 }
      - { category: internationalOgCallsNotToHplmnCountryBarred, party: +447700900002, device: *france, status: 486 }
      - { category: roamingOutsidePlmnOgCallsBarred, party: +447700900002, device: *france, status: 603 }
      - { category: premiumRateInformationOgCallsBarred, party: +449098790123, device: true, status: 603 }
    subscribers:
      +447700900001:
        registered: $device
        hlr: { subscription: { odbInfo: { odbData: { odbGeneralData: [$category] } } } }
    steps:
      - alice sends INVITE: { to: $party, route: orig }
      - hlr receives anyTimeSubscriptionInterrogation: { subscriberIdentity: { msisdn: +447700900001 } }
      - hlr receives no anyTimeSubscriptionInterrogation
      - alice receives $status

  - name: $category gives $status for a call from $party
    cases:
      - { category: allIcCallsBarred, party: +447700900001, device: true, status: 603 }
      - { category: roamingOutsidePlmnIcCallsBarred, party: +447700900001, device: *france, status: 603 }
      - { category: roamingOutsidePlmnIcCallsBarred, party: +447700900001, device: true, status: 486 }
      - { category: roamingOutsidePlmnIcountryIcCallsBarred, party: +12025550100, device: *france, status: 603 }
      - { category: roamingOutsidePlmnIcountryIcCallsBarred, party: +447700900001, device: *france, status: 486 }
    settings: { MMTelICB: { internationalRulesActive: true } }
    subscribers:
      +447700900002:
        registered: $device
        hlr: { subscription: { odbInfo: { odbData: { odbGeneralData: [$category] } } } }
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives $status

  - name: $what
    cases:
      - {
          what: unconditional forwarding diverts the call,
          code: "0x21",
          ssStatus: 7,
          options: 12,
          outcome: [network receives INVITE, bob receives nothing],
        }
      - {
          what: forwarding on busy diverts it later,
          code: "0x28",
          ssStatus: 7,
          options: 4,
          outcome: [bob receives INVITE, network receives INVITE],
        }
      - {
          what: quiescent forwarding does not,
          code: "0x21",
          ssStatus: 15,
          options: 12,
          outcome: [bob receives INVITE, network receives nothing],
        }
    subscribers:
      +447700900002:
        hlr:
          {
            services:
              { $code: [{ ssStatus: $ssStatus, forwardingOptions: $options, forwardedToNumber: +447700900005 }] },
          }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - $outcome

  - name: CLIR withholds the caller's identity
    subscribers:
      +447700900001: { hlr: { subscription: { clirData: { ssStatus: 5, cliRestrictionOption: permanent } } } }
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig }
      - bob receives INVITE: { headers: { Privacy: { contains: id } } }

  - name: an HLR that answers with $answer leaves the data $status
    cases:
      - { answer: silence, status: UNAVAILABLE }
      - { answer: systemFailure, status: UNAVAILABLE }
      - { answer: unknownSubscriber, status: ABSENT }
    peers: { hlr: { on: { anyTimeSubscriptionInterrogation: $answer } } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives 486: { within: 3s }
      - expect: { fields: { SubscriberDataStatus: $status } }

  - name: the HLR places a user who is not registered in $mcc $mnc, which is $status
    cases:
      - { mcc: "234", mnc: "99", status: NOT_ROAMING, answer: 486 }
      - { mcc: "234", mnc: "98", status: NATIONAL, answer: 486 }
      - { mcc: "208", mnc: "01", status: INTERNATIONAL, answer: 603 }
    settings: { VolteLoadServiceConfig: { retrieveHlrRoamingStatus: true } }
    subscribers:
      +447700900002:
        registered: false
        hlr:
          location: { cellGlobalIdOrLai: { lai: { mcc: $mcc, mnc: $mnc, lac: 26 } } }
          subscription: { odbInfo: { odbData: { odbGeneralData: [roamingOutsidePlmnIcCallsBarred] } } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - hlr receives anyTimeInterrogation
      - alice receives $answer
      - expect:
          {
            fields:
              { RoamingStatus: $status, DiscoveredAccessNetworkInformation: { contains: 001A0000;network-provided } },
          }
