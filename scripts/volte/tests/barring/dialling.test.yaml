defaults:
  peers:
    alice: { route: orig }

tests:
  - name: under the dial plan, $number gets $status
    cases:
      - { number: "1234", status: 486, counter: IgnoringAddress }
      - { number: "1181234", status: 486, counter: DialPlanMatched }
      - { number: "118123456", status: 484, counter: DialPlanIsNotMatched }
      - { number: "11912345", status: 484, counter: DialPlanIsNotMatched }
      - { number: "79460123", status: 486, counter: DialPlanMatched }
      - { number: "794601234", status: 484, counter: DialPlanIsNotMatched }
      - { number: "02079460123", status: 486, counter: DialPlanMatched }
      - { number: "+442079460123", status: 486, counter: DialPlanMatched }
    settings:
      DialPlanEnforcement:
        endSessionOnEnforcement: true
        defaultMaximumNumberOfDigits: 8
        prefixes: [{ prefix: "11", minDigits: 7, maxDigits: 9 }, { prefix: "118", minDigits: 3, maxDigits: 4 }]
    steps:
      - alice sends INVITE: { to: "tel:$number" }
      - alice receives $status
      - expect: { counters: { DialPlanEnforcement.$counter: 1 } }

  - name: a call to $number is preceded by announcement $id, and gets $status
    cases:
      - { number: "+12025550100", id: 41, status: 486 }
      - { number: "0012025550100", id: 41, status: 486 }
      - { number: "12025550100", id: 42, status: 603 }
      - { number: "+33199001234", id: 43, status: 486 }
    settings:
      InternationalCallManagement:
        announcementId: 41
        barMissingPrefix: true
        missingPrefixAnnouncementId: 42
        countries: { FR: { announcementId: 43 } }
    steps:
      - alice sends INVITE: { to: "tel:$number" }
      - mrf receives INVITE: { uri: { contains: /$id } }
      - alice receives $status: { within: 4s }
