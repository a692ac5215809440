# Each kind of rule plays an announcement of its own, which shows the one that decided.
defaults:
  settings:
    OperatorSpecificBarring:
      Type1:
        {
          ruleset: <ruleset><rule><conditions><rule-deactivated/></conditions><actions><allow>false</allow></actions></rule></ruleset>,
        }
      Type2:
        {
          ruleset: <ruleset><rule><conditions></conditions><actions><allow>false</allow></actions></rule></ruleset>,
          retargetUri: "sip:second@example.net",
        }
      Type3:
        {
          ruleset: <ruleset><rule><conditions></conditions><actions><allow>false</allow></actions></rule></ruleset>,
          retargetUri: "sip:third@example.net",
        }
      Type4:
        { ruleset: <ruleset><rule><conditions></conditions><actions><allow>true</allow></actions></rule></ruleset> }
    MMTelOCB:
      playAnnouncement: true
      announcementId: 30
      classifications:
        free: { treatment: OperatorAllow }
        fraud: { treatment: OperatorBar, announcementId: 31 }
        quiet-fraud: { treatment: OperatorBar, announcementId: 0 }
        first: { treatment: OSBType1, announcementId: 32 }
        costly: { treatment: PremiumRateInformation, announcementId: 33 }
        short: { treatment: OperatorBar, minLength: 4, maxLength: 6 }
        foreign: { treatment: OperatorBar, international: true }

define:
  - &through [alice receives 486]

tests:
  - name: $what
    cases:
      - what: an allowed prefix comes before all else
        classes: fraud free
        odb: <OutgoingBarring>0</OutgoingBarring><OperatorSpecificBarring><Type2>true</Type2></OperatorSpecificBarring>
        user: false
        outcome: *through
      - what: a type that allows comes before a barred prefix, and before lower types
        classes: fraud
        odb: <OperatorSpecificBarring><Type2>true</Type2><Type4>true</Type4></OperatorSpecificBarring>
        user: false
        outcome: *through
      - what: a barred prefix comes before a type that bars
        classes: fraud first
        odb: <OperatorSpecificBarring><Type1>true</Type1><Type2>true</Type2></OperatorSpecificBarring>
        user: true
        outcome: [{ mrf receives INVITE: { uri: { contains: /31 } } }, { alice receives 603: { within: 4s } }]
      - what: a barred prefix needs no operator barring of the subscriber
        classes: fraud
        odb: ""
        user: true
        outcome: [{ mrf receives INVITE: { uri: { contains: /31 } } }, { alice receives 603: { within: 4s } }]
      - what: a type that a prefix sets off comes before premium rates and higher types
        classes: costly first
        odb: <OutgoingPremiumRateBarring><PremiumRateCommunicationsInformation>true</PremiumRateCommunicationsInformation></OutgoingPremiumRateBarring><OperatorSpecificBarring><Type1>true</Type1><Type2>true</Type2></OperatorSpecificBarring>
        user: true
        outcome: [{ mrf receives INVITE: { uri: { contains: /32 } } }, { alice receives 603: { within: 4s } }]
      - what: the lowest type that matches decides
        classes: costly
        odb: <OutgoingPremiumRateBarring><PremiumRateCommunicationsInformation>true</PremiumRateCommunicationsInformation></OutgoingPremiumRateBarring><OperatorSpecificBarring><Type1>true</Type1><Type2>true</Type2><Type3>true</Type3></OperatorSpecificBarring>
        user: true
        outcome: [{ network receives INVITE: { uri: { contains: second } } }]
      - what: a premium-rate prefix comes before standard operator barring
        classes: costly
        odb: <OutgoingBarring>0</OutgoingBarring><OutgoingPremiumRateBarring><PremiumRateCommunicationsInformation>true</PremiumRateCommunicationsInformation></OutgoingPremiumRateBarring>
        user: true
        outcome: [{ mrf receives INVITE: { uri: { contains: /33 } } }, { alice receives 603: { within: 4s } }]
      - what: standard operator barring comes before the user's rules
        classes: costly
        odb: <OutgoingBarring>0</OutgoingBarring>
        user: true
        outcome: [{ mrf receives INVITE: { uri: { contains: /30 } } }, { alice receives 603: { within: 4s } }]
      - what: the user's rules come last
        classes: costly first
        odb: <OperatorSpecificBarring><Type1>false</Type1></OperatorSpecificBarring>
        user: false
        outcome: [{ mrf receives INVITE: { uri: { contains: /30 } } }, { alice receives 603: { within: 4s } }]
      - what: the prefixes of types and premium rates do nothing without operator barring
        classes: costly first
        odb: ""
        user: true
        outcome: *through
      - what: of two classes with one treatment the first counts
        classes: quiet-fraud fraud
        odb: ""
        user: true
        outcome:
          [
            alice receives 603,
            mrf receives nothing,
            { expect: { counters: { MMTelOCB.FoundConflictingPrefixBarringClassifications: 1 } } },
          ]
    lists:
      barring-prefixes: [{ address: "7700", classifications: $classes }]
    subscribers:
      +447700900001:
        odb: $odb
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>$user</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig }
      - $outcome

  - name: a class fits by length and by country, and $party gets $status
    cases:
      - { party: "tel:33123", status: 603 }
      - { party: "tel:331", status: 486 }
      - { party: "tel:03306060123", status: 486 }
      - { party: +33199001234, status: 603 }
    settings: { MMTelOCB: { playAnnouncement: false } }
    lists:
      barring-prefixes: [{ address: "33", classifications: short foreign }]
    steps:
      - alice sends INVITE: { to: $party, route: orig }
      - alice receives $status

  - name: for an incoming call, $what
    cases:
      - {
          what: "the operator's barring comes before the user's rules",
          odb: <IncomingBarring>0</IncomingBarring>,
          user: true,
          active: true,
          status: 603,
        }
      - {
          what: the user cannot switch it off,
          odb: <IncomingBarring>0</IncomingBarring>,
          user: true,
          active: false,
          status: 603,
        }
      - {
          what: a type that allows outweighs all barring,
          odb: <IncomingBarring>0</IncomingBarring><OperatorSpecificBarring><Type2>true</Type2><Type4>true</Type4></OperatorSpecificBarring>,
          user: false,
          active: true,
          status: 486,
        }
      - {
          what: "the user's rules decide when the operator's do not match",
          odb: <OperatorSpecificBarring><Type1>true</Type1></OperatorSpecificBarring>,
          user: false,
          active: true,
          status: 603,
        }
    subscribers:
      +447700900002:
        odb: $odb
        simservs: |
          <incoming-communication-barring active="$active"><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>$user</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives $status

  - name: another feature's barring comes before a type that allows
    settings: { SubscriberDataLookupFromHSS: { companionDevices: true } }
    subscribers:
      +447700900002:
        odb: <OperatorSpecificBarring><Type4>true</Type4></OperatorSpecificBarring>
        repositoryData:
          Metaswitch-TAS-Services: |
            <metaswitch-services><operator-companion-device>
              <msisdn>447700900002</msisdn><shared-identity>tel:+447700900020</shared-identity>
            </operator-companion-device></metaswitch-services>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives 603
      - expect: { fields: { BarIncomingCall: true, ICBBarred: true } }
