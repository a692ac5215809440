defaults:
  peers:
    alice: { route: orig }
  subscribers:
    +447700900001: { odb: <OutgoingBarring>1</OutgoingBarring> }

tests:
  - name: under barring of international calls, $what
    cases:
      - {
          what: a number in the skip list gets through,
          settings: { skipList: blocked-callers },
          to: +12025550100,
          status: 486,
        }
      - { what: a caller's OC-Roaming-Status is ignored, settings: {}, to: +12025550100, status: 603 }
      - {
          what: a trusted OC-Roaming-Status ends the analysis,
          settings: { trustRoamingHeader: true },
          to: +12025550100,
          status: 486,
        }
      - {
          what: bare digits can count as national,
          settings: { nonInternationalFormatIsNational: true },
          to: "tel:12025550100",
          status: 486,
        }
      - {
          what: the international prefix never does,
          settings: { nonInternationalFormatIsNational: true },
          to: "tel:0012025550100",
          status: 603,
        }
      - {
          what: a caller who cannot be placed can be refused,
          settings: { endCallIfNoVisitedNetwork: true },
          to: +447700900002,
          status: 403,
        }
    settings: { DetermineInternationalAndRoamingStatus: $settings }
    lists: { blocked-callers: ["+12025550100"] }
    steps:
      - alice sends INVITE: { to: $to, headers: { OC-Roaming-Status: NOT_ROAMING } }
      - alice receives $status

  - name: a visited network without an MCC has a list of its own, by which $to gets $status
    cases:
      - { to: +33199001234, status: 486 }
      - { to: +447700900002, status: 603 }
    settings:
      DetermineInternationalAndRoamingStatus: { prefixListsByVisitedNetwork: { ims.example.org: country-prefixes } }
    lists: { country-prefixes: [{ address: "33", visited: "yes" }] }
    steps:
      - alice sends INVITE: { to: $to, headers: { P-Visited-Network-ID: '"IMS.example.org"' } }
      - alice receives $status
      - expect: { fields: { RoamingStatus: INTERNATIONAL } }
