settings:
  "::::":
    IPSMGWSharedConfig:
      gatewayAddress: "447700900500"
      originatingAddress: type=C7,ri=gt,digits=447700900500,ssn=147
      hlrAddress: type=C7,ri=gt,digits=447700900106,ssn=6
      terminatingDomain: ims.example.com
      deliveryOrder: PS_THEN_CS # or CS_THEN_PS, PS_ONLY, CS_ONLY
      chargingOptions: [IEC_MO_PS] # also IEC_MT_PS and IEC_MT_CS; it takes a charging section in signalbox.yaml

    IPSMGWPSDelivery:
      fallbackTimerMs: 5000
      rpErrorFallbackAvoidanceCodes: [22] # a full memory is just as full by way of the MSC

    IPSMGWGenerateMTCorrelationId:
      homeNetwork: "00101"
      pools: # IMSIs that no subscriber has
        - { first: "001019000000000", last: "001019999999999" }

    IPSMGWSCCPWhitelist:
      list: sccp-whitelist # while it is empty, every service centre is let in
