defaults:
  peers:
    alice: { route: orig }

tests:
  - name: $pattern and $party give $status
    cases:
      - { party: "sip:dan@example.org", status: 603, pattern: '<cp:one id="sip:dan@example.org"/>' }
      - { party: "sip:eve@example.org", status: 486, pattern: '<cp:one id="sip:dan@example.org"/>' }
      - { party: "sip:dan@example.org", status: 603, pattern: '<cp:many domain="example.org"/>' }
      - { party: "sip:dan@notexample.org", status: 486, pattern: '<cp:many domain="example.org"/>' }
      - {
          party: "sip:eve@example.org",
          status: 603,
          pattern: '<cp:many domain="example.org"><cp:except id="sip:dan@example.org"/></cp:many>',
        }
      - {
          party: "sip:dan@example.org",
          status: 486,
          pattern: '<cp:many domain="example.org"><cp:except id="sip:dan@example.org"/></cp:many>',
        }
      - {
          party: "sip:dan@sales.example.org",
          status: 603,
          pattern: '<cp:many domain="example.org"><cp:except domain="help.example.org"/></cp:many>',
        }
      - {
          party: "sip:dan@help.example.org",
          status: 486,
          pattern: '<cp:many domain="example.org"><cp:except domain="help.example.org"/></cp:many>',
        }
      - { party: "sip:dan@example.net", status: 603, pattern: "<cp:many/>" }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity>$pattern</cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: $party }
      - alice receives $status

  - name: one condition names several people and a domain with an exception, and $party gets $status
    cases:
      - { party: "sip:dan@example.net", status: 603 }
      - { party: "sip:eve@example.net", status: 603 }
      - { party: "sip:gus@example.org", status: 603 }
      - { party: "sip:fay@example.org", status: 486 }
      - { party: "sip:gus@example.net", status: 486 }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity><one id="sip:dan@example.net"/><one id="sip:eve@example.net"/><many domain="example.org"><except id="sip:fay@example.org"/></many></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: $party }
      - alice receives $status

  - name: a rule that allows outweighs those that bar, and $party gets $status
    cases:
      - { party: "sip:desk@rescue.example.org", status: 486 }
      - { party: "sip:prize@example.org", status: 603 }
      - { party: "sip:dan@example.net", status: 603 }
      - { party: "sip:eve@example.net", status: 486 }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="domain"><cp:conditions><cp:identity><many domain="example.org"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
            <cp:rule id="rescue"><cp:conditions><cp:identity><many domain="rescue.example.org"/></cp:identity></cp:conditions><cp:actions><allow>true</allow></cp:actions></cp:rule>
            <cp:rule id="dan"><cp:conditions><cp:identity><one id="sip:dan@example.net"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: $party }
      - alice receives $status

  - name: the number $id is the number $party
    cases:
      - { id: "tel:+447700900009", party: "sip:+447700900009@example.org;user=phone" }
      - { id: "tel:07700-900009", party: "tel:+44(7700)900.009" }
      - { id: "sip:+44-7700-900009@example.net;user=phone", party: "tel:07700900009;phone-context=ims.example.com" }
      - { id: "+44 7700 900009", party: "sip:00447700900009@example.org" }
      - { id: "tel:900009;phone-context=+44-7700", party: "tel:+447700900009" }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity><cp:one id="$id"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: $party }
      - alice receives 603

  - name: $conditions with $offer on offer gives $status
    cases:
      - { conditions: <media>video</media>, offer: video, status: 603 }
      - { conditions: <media>video</media>, offer: text, status: 486 }
      - { conditions: <media>video</media><media>text</media>, offer: video, status: 486 }
      - { conditions: <media>audio</media><media>text</media>, offer: text, status: 603 }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$conditions</cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE:
          {
            to: +447700900002,
            contentType: application/sdp,
            body: "v=0\r\nm=audio 4000 RTP/AVP 0\r\nm=$offer 4002 RTP/AVP 96\r\n",
          }
      - alice receives $status

  - name: $what gives $status
    cases:
      - {
          what: a rule with empty conditions,
          status: 603,
          rule: <cp:conditions/><cp:actions><allow>false</allow></cp:actions>,
        }
      - { what: a rule without conditions, status: 603, rule: <cp:actions><allow>false</allow></cp:actions> }
      - { what: a rule without an action, status: 603, rule: <cp:conditions/> }
      - { what: a rule with some other action, status: 486, rule: <cp:actions><log/></cp:actions> }
      - { what: a deactivated rule, status: 486, rule: <cp:conditions><rule-deactivated/></cp:conditions> }
      - { what: a condition that is not understood, status: 486, rule: <cp:conditions><raining/></cp:conditions> }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r">$rule</cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives $status

  - name: at noon on 1 January 2030, a rule for $from to $until$more gives $status
    cases:
      - { from: "2030-01-01T00:00:00", until: "2030-01-31T23:59:59", more: "", status: 603 }
      - { from: "2029-01-01T00:00:00", until: "2029-12-31T23:59:59", more: "", status: 486 }
      - { from: "2030-01-01T13:00:00+02:00", until: "2030-01-01T12:30:00Z", more: "", status: 603 }
      - { from: "2030-01-01T00:00:00", until: "2030-01-31T23:59:59", more: <rule-deactivated/>, status: 486 }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$more<cp:validity><cp:from>$from</cp:from><cp:until>$until</cp:until></cp:validity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives $status

  - name: a service that is switched off bars nothing
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring active="false"><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives 486

  - name: a service that the operator has not authorized bars nothing
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
          <operator-outgoing-communication-barring authorized="false"/>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives 486

  - name: $conditions gives $status for $party from $place
    cases:
      - {
          conditions: <roaming/>,
          place: France,
          cell: &france "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001",
          party: +447700900002,
          status: 603,
        }
      - {
          conditions: <roaming/>,
          place: home,
          cell: &home "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2349900010000001",
          party: +447700900002,
          status: 486,
        }
      - { conditions: <international/>, place: home, cell: *home, party: +33199001234, status: 603 }
      - { conditions: <international/>, place: home, cell: *home, party: "tel:0033199001234", status: 603 }
      - { conditions: <international/>, place: home, cell: *home, party: "tel:07700900009", status: 486 }
      - { conditions: <international/>, place: nowhere known, party: +33199001234, status: 603 }
      - { conditions: <international/>, place: France, cell: *france, party: +33199001234, status: 486 }
      - { conditions: <international/>, place: France, cell: *france, party: +447700900002, status: 603 }
      - { conditions: <international-exHC/>, place: France, cell: *france, party: +447700900002, status: 486 }
      - { conditions: <international-exHC/>, place: France, cell: *france, party: +12025550100, status: 603 }
      - { conditions: <roaming/><international/>, place: France, cell: *france, party: +447700900002, status: 603 }
      - { conditions: <roaming/><international/>, place: home, cell: *home, party: +33199001234, status: 486 }
      - { conditions: <roaming/><media>video</media>, place: France, cell: *france, party: +447700900002, status: 486 }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$conditions</cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: $party, headers: { P-Access-Network-Info: $cell } }
      - alice receives $status

  - name: an emergency call to $uri passes all barring, and waits for no HSS
    cases:
      - { uri: "tel:112" }
      - { uri: "sip:999@ims.example.com;user=phone" }
      - { uri: "urn:service:sos.fire" }
    subscribers:
      +447700900001:
        odb: <OutgoingBarring>0</OutgoingBarring>
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: $uri }
      - network receives INVITE
      - hss receives nothing
      - expect: { fields: { CallType: EmergencyCall } }

  - name: a diverted call is barred by the rules of the user who diverted it
    subscribers:
      +447700900002:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><international/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +33199001234, route: "", headers: { P-Served-User: "<tel:+447700900002>;orig-cdiv" } }
      - alice receives 603
      - expect: { fields: { CallType: MobileForwarded, OCBBarred: true } }

  - name: a barred caller hears the announcement, which is not charged
    settings: { MMTelOCB: { playAnnouncement: true, announcementId: 23 } }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - mrf receives INVITE: { uri: { contains: /23 } }
      - alice receives 603: { within: 4s }
      - bob receives nothing
      - expect: { fields: { MonitorCallOnly: true }, counters: { MMTelOCB.OCBRuleApplied: 1 } }

  - name: a REFER in a call cannot reach a barred number, and the call goes on
    peers: { bob: { on: { INVITE: 200 } } }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><international/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives 200
      - alice sends REFER: { headers: { Refer-To: "<tel:+33199001234>" } }
      - alice receives 403
      - bob receives no REFER
      - alice sends BYE
      - bob receives BYE

  - name: a REFER outside a call gets $status for $target
    cases:
      - { target: "tel:+33199001234", status: 403 }
      - { target: "tel:+447700900002", status: 486 }
    subscribers:
      +447700900001:
        simservs: |
          <outgoing-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><international/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></outgoing-communication-barring>
    steps:
      - alice sends REFER: { to: +447700900009, headers: { Refer-To: <$target> } }
      - alice receives $status

  - name: a diversion $when to $target gets $status
    cases:
      - { when: at once, condition: "", target: "tel:+33199001234", status: 603, network: nothing }
      - { when: on busy, condition: <busy/>, target: "tel:+33199001234", status: 603, network: nothing }
      - { when: on busy, condition: <busy/>, target: "tel:07700900009", status: 486, network: INVITE }
    peers: { alice: { route: "" } }
    subscribers:
      +447700900002:
        odb: <OutgoingBarring>1</OutgoingBarring>
        simservs: |
          <communication-diversion><cp:ruleset><cp:rule id="r">
            <cp:conditions>$condition</cp:conditions>
            <cp:actions><forward-to><target>$target</target></forward-to></cp:actions>
          </cp:rule></cp:ruleset></communication-diversion>
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives $status
      - network receives $network

  - name: a called user's REFER is barred too, and the caller's is not theirs to bar
    peers: { alice: { route: "" }, bob: { on: { INVITE: 200, REFER: 486 } } }
    subscribers:
      +447700900002: { odb: <OutgoingBarring>1</OutgoingBarring> }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob sends REFER: &abroad { headers: { Refer-To: "<tel:+33199001234>" } }
      - bob receives 403
      - alice sends REFER: *abroad
      - bob receives REFER
      - alice hangs up
