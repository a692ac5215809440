define:
  - &asserted "<tel:+447700900001>"
  - &anonymous sip:anonymous@anonymous.invalid

defaults:
  finally: [everyone hangs up]

tests:
  - name: "restriction: $mode, $usually by default, and the caller asks for $asked"
    cases:
      - { mode: permanent, usually: not-restricted, asked: none, privacy: id, from: *anonymous }
      - { mode: temporary, usually: restricted, privacy: id, from: *anonymous }
      - { mode: temporary, usually: restricted, asked: none, privacy: none, from: +447700900001 }
      - { mode: temporary, usually: not-restricted, from: +447700900001 }
      - { mode: temporary, usually: not-restricted, asked: header, privacy: header;id, from: *anonymous }
    subscribers:
      +447700900001:
        simservs: |
          <complete-originating-identity-restriction>
            <originating-identity-presentation-restriction>
              <default-behaviour>presentation-$usually</default-behaviour>
            </originating-identity-presentation-restriction>
            <operator-originating-identity-presentation-restriction authorized="true">
              <mode>$mode</mode>
            </operator-originating-identity-presentation-restriction>
          </complete-originating-identity-restriction>
    steps:
      - alice sends INVITE:
          { to: +447700900002, route: orig, headers: { P-Asserted-Identity: *asserted, Privacy: $asked } }
      - bob receives INVITE: { from: $from, headers: { Privacy: $privacy, P-Asserted-Identity: *asserted } }

  - name: an emergency call is never made anonymous
    peers: { psap: { number: "112" } }
    subscribers:
      +447700900001: { simservs: <originating-identity-presentation-restriction/> }
    steps:
      - alice sends INVITE: { to: "112", route: orig }
      - psap receives INVITE: { from: +447700900001, headers: { Privacy: null } }

  - name: "presentation: $case"
    cases:
      - { case: shown, service: <originating-identity-presentation/>, from: +447700900001, identity: *asserted }
      - case: withheld
        service: <originating-identity-presentation/>
        asked: header;user
        privacy: id
        from: *anonymous
        identity: *asserted
      - { case: no service, service: <originating-identity-presentation active="false"/>, asked: id, from: *anonymous }
      - case: override
        service: |
          <operator-originating-identity-presentation authorized="true">
            <restriction-override>override-active</restriction-override>
          </operator-originating-identity-presentation>
        asked: id
        from: +447700900001
        identity: *asserted
    subscribers: { +447700900002: { simservs: $service } }
    steps:
      - alice sends INVITE: { to: +447700900002, headers: { P-Asserted-Identity: *asserted, Privacy: $asked } }
      - bob receives INVITE: { from: $from, headers: { Privacy: $privacy, P-Asserted-Identity: $identity } }

  - name: "the answerer's identity: $case"
    cases:
      - {
          case: shown,
          service: <terminating-identity-presentation/>,
          privacy: id,
          identity: "<tel:+447700900002>",
          tags: from-change,
        }
      - { case: no service, service: <terminating-identity-presentation active="false"/> }
      - case: override
        service: |
          <operator-terminating-identity-presentation authorized="true">
            <restriction-override>override-active</restriction-override>
          </operator-terminating-identity-presentation>
        identity: "<tel:+447700900002>"
        tags: from-change
    subscribers: { +447700900001: { simservs: $service } }
    steps:
      - alice sends INVITE: { to: +447700900002, route: orig, headers: { Supported: from-change } }
      - bob receives INVITE: { headers: { Supported: $tags } }
      - bob sends 200: { headers: { P-Asserted-Identity: "<tel:+447700900002>", Privacy: id } }
      - alice receives 200: { headers: { P-Asserted-Identity: $identity, Privacy: $privacy } }

  - name: a called user is withheld, unless the answer says otherwise
    subscribers:
      +447700900002: { simservs: <terminating-identity-presentation-restriction/> }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob sends 180
      - alice receives 180: { headers: { Privacy: id } }
      - bob sends 200: { headers: { Privacy: none } }
      - alice receives 200: { headers: { Privacy: none } }
