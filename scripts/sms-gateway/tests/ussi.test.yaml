defaults:
  peers:
    alice: { number: +447700900001 }
    hlr: {}

define:
  - &dial
    - alice sends ussd: { text: "*100#", language: en-GB }
    - alice receives 200

tests:
  - name: a USSD string goes to the HLR, and its answer returns in the BYE
    peers: { hlr: { on: { processUnstructuredSSRequest: { text: "Balance: £5 <today>" } } } }
    steps:
      - alice sends ussd: { text: "*100#", language: en-GB }
      - alice receives 200:
          headers: { Recv-Info: g.3gpp.ussd, Accept: { contains: application/vnd.3gpp.ussd+xml } }
          body: { contains: m=audio 0 }
      - hlr receives processUnstructuredSSRequest:
          { msisdn: +447700900001, dataCodingScheme: 1, ussdString: aa180c3602 }
      - alice receives BYE: { body: { text: "Balance: £5 <today>", language: en } }
      - expect:
          plan: USSI
          counters: { HandleUssiInvite.SentByeWithSuccess: 1, HandleUssiInvite.ReceivedBye200Response: 1 }

  - name: the BYE waits for the ACK
    peers: { alice: { manual: true } }
    steps:
      - *dial
      - hlr receives processUnstructuredSSRequest
      - alice receives no BYE
      - alice sends ACK
      - alice receives BYE: { body: { text: { not: null } } }
      - alice sends 200

  - name: $error from the HLR gives error code $code
    cases:
      - { error: systemFailure, code: 1 }
      - { error: dataMissing, code: 1 }
      - { error: callBarred, code: 1 }
      - { error: unknownAlphabet, code: 2 }
      - { error: unexpectedDataValue, code: 3 }
      - { error: ussdBusy, code: 4 }
      - { error: unknownSubscriber, code: 1 }
      - { error: abort, code: 1 }
      - { error: silence, code: 1 }
    peers: { hlr: { on: { processUnstructuredSSRequest: $error } } }
    steps:
      - *dial
      - alice receives ussd: { within: 10s, errorCode: $code, text: null }
      - expect: { counters: { HandleUssiInvite.SentByeWithError: 1 } }

  - name: a dialogue of several steps is aborted
    peers: { hlr: { on: { processUnstructuredSSRequest: manual } } }
    steps:
      - *dial
      - hlr sends unstructuredSSNotify: { text: Please wait }
      - hlr receives abort
      - alice receives ussd: { errorCode: 1 }
      - expect: { counters: { HandleMobileInitiatedUssd.ReceiveUnstructuredSSNotify: 1 } }

  - name: the subscriber hangs up before the HLR answers
    peers: { hlr: { on: { processUnstructuredSSRequest: silence } } }
    steps:
      - *dial
      - alice sends BYE
      - alice receives 200: { method: BYE }
      - alice receives no BYE

  - name: the service can be turned off with a message
    settings:
      ConvertUssiText: { rejectAllUssiWithDefaultErrorMessage: true, defaultErrorMessage: Please use our app. }
    steps:
      - *dial
      - alice receives ussd: { text: Please use our app. }
      - hlr receives nothing

  - name: a string that MAP cannot carry gives error code 3
    steps:
      - alice sends ussd:
          { text: "*100*ЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖЖ#" }
      - alice receives ussd: { errorCode: 3 }
      - hlr receives nothing

  - name: an INVITE with $fault gets $status
    cases:
      - { fault: broken XML, data: <ussd-data>, status: 400, reason: bad XML at line }
      - { fault: no string, data: <ussd-data/>, status: 400, reason: no ussd-data with a ussd-string }
      - fault: no asserted identity
        data: <ussd-data><ussd-string>*100#</ussd-string></ussd-data>
        status: 403
        reason: P-Asserted-Identity
    steps:
      - alice sends INVITE:
          to: sip:*100%23;phone-context=ims.example.com@ims.example.com;user=dialstring
          contentType: multipart/mixed;boundary=b
          body: |
            --b
            Content-Type: application/sdp

            v=0
            m=audio 0 RTP/AVP 8
            --b
            Content-Type: application/vnd.3gpp.ussd+xml

            $data
            --b--
      - alice receives $status: { reason: { contains: $reason } }
      - hlr receives nothing

  - name: an INVITE to $target is proxied
    cases:
      - { target: "sip:+447700900002@ims.example.com;user=phone" }
      - { target: "sip:*100%23@ims.example.com" }
      - { target: "sip:112;phone-context=ims.example.com@ims.example.com;user=dialstring" }
    peers: { core: { on: { INVITE: 486 } } }
    steps:
      - alice sends INVITE: { to: $target }
      - core receives INVITE: { uri: $target, headers: { Record-Route: null } }
      - alice receives 486
      - expect: { counters: { DetermineUssiMode.MessageNotUssiRequest: 1 } }
