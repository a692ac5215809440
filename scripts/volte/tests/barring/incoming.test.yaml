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
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity>$pattern</cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives $status

  - name: one condition names several people and a domain with an exception, and $party gets $status
    cases:
      - { party: "sip:dan@example.net", status: 603 }
      - { party: "sip:eve@example.net", status: 603 }
      - { party: "sip:gus@example.org", status: 603 }
      - { party: "sip:fay@example.org", status: 486 }
      - { party: "sip:gus@example.net", status: 486 }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity><one id="sip:dan@example.net"/><one id="sip:eve@example.net"/><many domain="example.org"><except id="sip:fay@example.org"/></many></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives $status

  - name: a rule that allows outweighs those that bar, and $party gets $status
    cases:
      - { party: "sip:desk@rescue.example.org", status: 486 }
      - { party: "sip:prize@example.org", status: 603 }
      - { party: "sip:dan@example.net", status: 603 }
      - { party: "sip:eve@example.net", status: 486 }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="domain"><cp:conditions><cp:identity><many domain="example.org"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
            <cp:rule id="rescue"><cp:conditions><cp:identity><many domain="rescue.example.org"/></cp:identity></cp:conditions><cp:actions><allow>true</allow></cp:actions></cp:rule>
            <cp:rule id="dan"><cp:conditions><cp:identity><one id="sip:dan@example.net"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives $status

  - name: the number $id is the number $party
    cases:
      - { id: "tel:+447700900009", party: "sip:+447700900009@example.org;user=phone" }
      - { id: "tel:07700-900009", party: "tel:+44(7700)900.009" }
      - { id: "sip:+44-7700-900009@example.net;user=phone", party: "tel:07700900009;phone-context=ims.example.com" }
      - { id: "+44 7700 900009", party: "sip:00447700900009@example.org" }
      - { id: "tel:900009;phone-context=+44-7700", party: "tel:+447700900009" }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity><cp:one id="$id"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives 603

  - name: $conditions with $offer on offer gives $status
    cases:
      - { conditions: <media>video</media>, offer: video, status: 603 }
      - { conditions: <media>video</media>, offer: text, status: 486 }
      - { conditions: <media>video</media><media>text</media>, offer: video, status: 486 }
      - { conditions: <media>audio</media><media>text</media>, offer: text, status: 603 }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$conditions</cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE:
          {
            to: +447700900002,
            from: +447700900001,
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
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r">$rule</cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: +447700900001 }
      - alice receives $status

  - name: at noon on 1 January 2030, a rule for $from to $until$more gives $status
    cases:
      - { from: "2030-01-01T00:00:00", until: "2030-01-31T23:59:59", more: "", status: 603 }
      - { from: "2029-01-01T00:00:00", until: "2029-12-31T23:59:59", more: "", status: 486 }
      - { from: "2030-01-01T13:00:00+02:00", until: "2030-01-01T12:30:00Z", more: "", status: 603 }
      - { from: "2030-01-01T00:00:00", until: "2030-01-31T23:59:59", more: <rule-deactivated/>, status: 486 }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$more<cp:validity><cp:from>$from</cp:from><cp:until>$until</cp:until></cp:validity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: +447700900001 }
      - alice receives $status

  - name: a service that is switched off bars nothing
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring active="false"><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: +447700900001 }
      - alice receives 486

  - name: a service that the operator has not authorized bars nothing
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
          <operator-incoming-communication-barring authorized="false"/>
    steps:
      - alice sends INVITE: { to: +447700900002, from: +447700900001 }
      - alice receives 486

  - name: the asserted identity counts as well as From
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><cp:identity><cp:one id="tel:+447700900009"/></cp:identity></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE:
          { to: +447700900002, headers: { P-Asserted-Identity: "<sip:dan@example.org>, <tel:+447700900009>" } }
      - alice receives 603
      - bob receives nothing
      - expect: { fields: { ICBBarred: true }, counters: { MMTelICB.CallBarred: 1, MMTelICB.RulesEvaluatedTrue: 1 } }

  - name: other-identity leaves out whoever another rule names, and $party gets $status
    cases:
      - { party: +447700900008, status: 486 }
      - { party: +447700900009, status: 603 }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="video"><cp:conditions><cp:identity><cp:one id="tel:+447700900008"/></cp:identity><media>video</media></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
            <cp:rule id="others"><cp:conditions><ocp:other-identity/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives $status

  - name: under anonymous rejection, $who gets $status
    cases:
      - {
          who: a caller who withholds the identity,
          status: 433,
          headers: { P-Asserted-Identity: "<tel:+447700900001>", Privacy: id },
        }
      - {
          who: a caller who asks for header privacy,
          status: 433,
          headers: { P-Asserted-Identity: "<tel:+447700900001>", Privacy: header;critical },
        }
      - {
          who: a caller who shows it,
          status: 486,
          headers: { P-Asserted-Identity: "<tel:+447700900001>", Privacy: none },
        }
      - {
          who: a caller whose identity the network lacks,
          status: 486,
          headers: { P-Asserted-Identity: null, Privacy: id },
        }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><anonymous/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, headers: $headers }
      - alice receives $status

  - name: barring of diverted calls gives $status for $history
    cases:
      - { status: 603, history: "<sip:dan@example.org>;index=1, <sip:+447700900002@example.org;cause=302>;index=1.1" }
      - { status: 486, history: "<sip:+447700900002@example.org>;index=1" }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><communication-diverted/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { History-Info: $history } }
      - alice receives $status

  - name: barring when roaming goes by where the served user is, not the caller, and gives $status
    cases:
      - {
          status: 603,
          served: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001",
          caller: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2349900010000001",
        }
      - {
          status: 486,
          served: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2349900010000001",
          caller: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001",
        }
    subscribers:
      +447700900002:
        registered: { accessNetwork: $served }
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions><roaming/></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { P-Access-Network-Info: $caller } }
      - alice receives $status

  - name: $condition gives $status for $party when international rules are active is $active
    cases:
      - { condition: <international/>, party: +447700900001, active: true, status: 603 }
      - { condition: <international/>, party: +33199001234, active: true, status: 486 }
      - { condition: <international/>, party: +447700900001, active: false, status: 486 }
      - { condition: <international-exHC/>, party: +447700900001, active: true, status: 486 }
      - { condition: <international-exHC/>, party: +12025550100, active: true, status: 603 }
      - { condition: <international-exHC/>, party: +12025550100, active: false, status: 486 }
    settings: { MMTelICB: { internationalRulesActive: $active } }
    subscribers:
      +447700900002:
        registered: { accessNetwork: "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=2080100010000001" }
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$condition</cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, from: $party }
      - alice receives $status

  - name: a barred caller hears announcement $id before $status
    cases:
      - { condition: "", id: 21, status: 603 }
      - { condition: <anonymous/>, id: 22, status: 433 }
    settings: { MMTelICB: { playAnnouncement: true, announcementId: 21, acrAnnouncementId: 22 } }
    subscribers:
      +447700900002:
        simservs: |
          <incoming-communication-barring><cp:ruleset>
            <cp:rule id="r"><cp:conditions>$condition</cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule>
          </cp:ruleset></incoming-communication-barring>
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { P-Asserted-Identity: "<tel:+447700900001>", Privacy: id } }
      - mrf receives INVITE: { uri: { contains: /$id } }
      - alice receives 183
      - alice receives $status: { within: 4s }
      - bob receives nothing
      - expect: { fields: { ICBBarredWithAnnouncement: true } }
