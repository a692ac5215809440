settings:
  "::::":
    HomeNetwork:
      countryCode: "44"
      isoCountry: GB
      plmnIds: ["23499"]
      networkIds: [ims.example.com]
      emergencyNumbers: ["112", "911", "999"]
      timeZone: Europe/London

    SubscriberDataLookupFromHSS:
      operatorBarring: true
      # What a subscriber has unless their own document says otherwise.
      defaultServices: |
        <simservs>
          <originating-identity-presentation/>
          <terminating-identity-presentation/>
          <originating-identity-presentation-restriction>
            <default-behaviour>presentation-not-restricted</default-behaviour>
          </originating-identity-presentation-restriction>
          <communication-hold/>
          <communication-waiting/>
        </simservs>
