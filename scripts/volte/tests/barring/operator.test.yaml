define:
  - &france "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001"
  - &home "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2349900010000001"

tests:
  - name: OutgoingBarring $code gives $status for $party from $place
    cases:
      - { code: 0, place: home, cell: *home, party: +447700900002, status: 603 }
      - { code: 1, place: home, cell: *home, party: +33199001234, status: 603 }
      - { code: 1, place: home, cell: *home, party: +447700900002, status: 486 }
      - { code: 2, place: France, cell: *france, party: +12025550100, status: 603 }
      - { code: 2, place: France, cell: *france, party: +447700900002, status: 486 }
      - { code: 3, place: France, cell: *france, party: +447700900002, status: 603 }
      - { code: 3, place: home, cell: *home, party: +447700900002, status: 486 }
    subscribers:
      +447700900001: { odb: <OutgoingBarring>$code</OutgoingBarring> }
    steps:
      - alice sends INVITE: { to: $party, route: orig, headers: { P-Access-Network-Info: $cell } }
      - alice receives $status

  - name: IncomingBarring $code gives $status in $place
    cases:
      - { code: 0, place: the home network, cell: *home, status: 603 }
      - { code: 1, place: France, cell: *france, status: 603 }
      - { code: 1, place: the home network, cell: *home, status: 486 }
    subscribers:
      +447700900002: { odb: <IncomingBarring>$code</IncomingBarring>, registered: { accessNetwork: $cell } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives $status

  - name: $option gives $status for $party in $place
    cases:
      - {
          option: CommunicationsInformation,
          party: &information "tel:+447700900009;premium-rate=information",
          place: home,
          status: 603,
        }
      - {
          option: CommunicationsInformation,
          party: &entertainment "tel:+447700900009;premium-rate=entertainment",
          place: home,
          status: 486,
        }
      - { option: CommunicationsEntertainment, party: *entertainment, place: home, status: 603 }
      - { option: CommunicationsEntertainment, party: "tel:09098790123", place: home, status: 603 }
      - { option: CommunicationsInformation, party: +449098790123, place: home, status: 603 }
      - { option: CallsInformationWhenRoamingOutsideHplmnCountry, party: *information, place: home, status: 486 }
      - {
          option: CallsInformationWhenRoamingOutsideHplmnCountry,
          party: *information,
          place: France,
          cell: *france,
          status: 603,
        }
      - { option: CallsEntertainmentWhenRoamingOutsideHplmnCountry, party: *entertainment, place: home, status: 486 }
      - {
          option: CallsEntertainmentWhenRoamingOutsideHplmnCountry,
          party: *entertainment,
          place: France,
          cell: *france,
          status: 603,
        }
    subscribers:
      +447700900001:
        odb: <OutgoingPremiumRateBarring><PremiumRate$option> true </PremiumRate$option></OutgoingPremiumRateBarring>
    steps:
      - alice sends INVITE: { to: $party, route: orig, headers: { P-Access-Network-Info: $cell } }
      - alice receives $status

  - name: barring of transfers and of changes to services bars no call
    subscribers:
      +447700900001:
        odb: |
          <SimpleInvocationOfCommunicationTransferBarring>0</SimpleInvocationOfCommunicationTransferBarring>
          <BarringOfSupplementaryServicesManagement>true</BarringOfSupplementaryServicesManagement>
          <DivertedToAddressRegistrationBarring>0</DivertedToAddressRegistrationBarring>
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig }
      - alice receives 486
      - expect: { fields: { SubscriberDataStatus: LOADED } }

  - name: $type with $conditions gives $outgoing for an outgoing call, and $incoming for an incoming one
    cases:
      - { type: Type1, conditions: <media>video</media>, outgoing: 603, incoming: 603 }
      - { type: Type1, conditions: <media>text</media>, outgoing: 486, incoming: 486 }
      - {
          type: Type2,
          conditions: '<identity><one id="sip:dan@example.org"/></identity>',
          outgoing: 603,
          incoming: 603,
        }
      - {
          type: Type3,
          conditions: '<incoming/><identity><one id="sip:dan@example.org"/></identity>',
          outgoing: 486,
          incoming: 603,
        }
      - {
          type: Type3,
          conditions: '<outgoing/><identity><one id="sip:dan@example.org"/></identity>',
          outgoing: 603,
          incoming: 486,
        }
      - type: Type4
        conditions: <identity><many domain="example.org"/></identity><validity><from>2030-01-01T00:00:00</from><until>2030-01-31T23:59:59</until></validity>
        outgoing: 603
        incoming: 603
      - type: Type4
        conditions: <identity><many domain="example.org"/></identity><validity><from>2030-02-01T00:00:00</from><until>2030-02-28T23:59:59</until></validity>
        outgoing: 486
        incoming: 486
    settings:
      OperatorSpecificBarring:
        $type:
          {
            ruleset: <ruleset><rule><conditions>$conditions</conditions><actions><allow>false</allow></actions></rule></ruleset>,
          }
    subscribers:
      +447700900002: { odb: <OperatorSpecificBarring><$type>true</$type></OperatorSpecificBarring> }
    steps:
      - bob sends INVITE:
          {
            to: "sip:dan@example.org",
            route: orig,
            contentType: application/sdp,
            body: &video "v=0\r\nm=video 4002 RTP/AVP 96\r\n",
          }
      - bob receives $outgoing
      - alice sends INVITE:
          { to: +447700900002, from: "sip:dan@example.org", contentType: application/sdp, body: *video }
      - alice receives $incoming

  - name: a type that is not set is reported, and other barring still applies
    subscribers:
      +447700900001:
        {
          odb: <OutgoingBarring>0</OutgoingBarring><OperatorSpecificBarring><Type2>true</Type2></OperatorSpecificBarring>,
        }
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig }
      - alice receives 603
      - expect: { counters: { MMTelOCB.OdbSpecificTypeRulesNotFound: 1, MMTelOCB.IssuedWarning: 1 } }

  - name: a type retargets an outgoing call after an announcement, and bars an incoming one
    settings:
      OperatorSpecificBarring:
        Type1:
          ruleset: <ruleset><rule><conditions></conditions><actions><allow>false</allow></actions></rule></ruleset>
          retargetUri: sip:billing@example.net
          retargetAnnouncementId: 24
          disableOnlineChargingOnRetarget: true
    subscribers:
      +447700900001: { odb: <OperatorSpecificBarring><Type1>true</Type1></OperatorSpecificBarring> }
    steps:
      - alice sends INVITE: { to: "sip:+447700900002@example.com", route: orig }
      - mrf receives INVITE: { uri: { contains: /24 } }
      - network receives nothing
      - network receives INVITE:
          within: 4s
          uri: sip:billing@example.net;cause=302
          headers:
            To: <sip:billing@example.net>
            History-Info: <sip:+447700900002@example.com?Privacy=history>;index=1, <sip:billing@example.net;cause=302>;index=1.1;mp=1
      - alice receives 486
      - bob receives nothing
      - expect:
          { fields: { MonitorCallOnly: true }, counters: { MMTelOCB.RedirectionSuccessful: 1, MMTelOCB.CallBarred: 0 } }
      - bob sends INVITE: { to: +447700900001 }
      - bob receives 603
