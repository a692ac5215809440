settings:
  "::::":
    HomeNetwork:
      countryCode: "44"
      isoCountry: GB
      plmnIds: ["23499"]
      networkIds: [ims.example.com]
      emergencyNumbers: ["112", "911", "999"]
      timeZone: Europe/London
      # What a subscriber has unless their own data says otherwise.
      defaultServices: |
        <simservs>
          <originating-identity-presentation/>
          <originating-identity-presentation-restriction>
            <default-behaviour>presentation-not-restricted</default-behaviour>
          </originating-identity-presentation-restriction>
          <terminating-identity-presentation/>
          <communication-waiting/>
          <communication-hold/>
        </simservs>

    VolteLoadServiceConfig:
      subscriberDataSource: HSS # or HLR, which needs an ss7 section in signalbox.yaml

    SubscriberDataLookupFromHSS:
      operatorBarring: true

    HlrConfig:
      hlrAddress: type=C7,ri=gt,digits=447700900106,ssn=6
      originatingAddress: type=C7,ri=gt,digits=447700900500,ssn=147

    DetermineInternationalAndRoamingStatus:
      prefixList: country-prefixes

    MMTelOCB:
      prefixList: barring-prefixes
      classifications: # barred for a subscriber whose operator barring says so
        premium: { treatment: PremiumRateInformation, minLength: 10, maxLength: 10 }
        adult: { treatment: PremiumRateEntertainment, minLength: 10, maxLength: 10 }

lists:
  "::::":
    blocked-callers: { match: exact }
