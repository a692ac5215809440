settings:
  "::::":
    SipPlayAnnouncement:
      mediaServer: sip:annc@mrf.ims.example.com # reached through sip.nextHop

    MMTelDetermineFlexibleAlertingMode:
      modeIsParallel: true
