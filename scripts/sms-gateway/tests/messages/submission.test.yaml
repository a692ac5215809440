define:
  - &submit
    - alice sends text: { to: +447700900002, text: Hello }
    - alice receives 202

tests:
  - name: a text goes to the service centre, and its RP-ACK answers the MESSAGE
    steps:
      - alice sends text: { to: +447700900002, text: Hello, headers: { Call-ID: first-text } }
      - alice receives 202
      - smsc receives moForwardSM:
          version: 2
          from: +447700900001
          to: +447700900002
          text: Hello
          smRpDa: { serviceCentreAddress: +447700900999 }
          ownAddress: { digits: +447700900999, ssn: 8 }
          gatewayAddress: { digits: +447700900500 }
      - alice receives MESSAGE:
          headers: { In-Reply-To: first-text, Request-Disposition: fork, P-Asserted-Identity: { matches: "^<sip:" } }
      - alice receives RP-ACK: { reference: 1, tpdu: { type: SMS-SUBMIT-REPORT, timestamp: { not: null } } }
      - expect:
          plan: MOFSM
          fields: { SubmitReportType: SUCCESS, SentSubmitReport: true, MoSubmissionFailed: false }
          counters: { IPSMGWMOSubmission.ForwardSMSuccessResponse: 1, IPSMGWMOSubmitReport.ReceivedOk: 1 }

  - name: there is no RP-ACK until the service centre has the message
    peers: { smsc: { on: { moForwardSM: { after: 3s } } } }
    steps:
      - *submit
      - wait 2s
      - alice receives nothing
      - wait 1s
      - alice receives RP-ACK

  - name: the 202 waits for the debit, and comes before $report
    cases:
      - { balance: 10, report: RP-ACK }
      - { balance: 0, report: RP-ERROR }
    settings: { IPSMGWSharedConfig: { chargingOptions: [IEC_MO_PS] } }
    peers: { ocs: { balance: $balance, answer: { after: 1s } } }
    steps:
      - alice sends text: { to: +447700900002 }
      - alice receives nothing
      - alice receives 202: { within: 1s }
      - alice receives $report

  - name: text "$text" is passed on exactly
    cases:
      - { text: "" }
      - { text: a }
      - { text: ab }
      - { text: abcdefg }
      - { text: abcdefg@ }
      - { text: "€[Δ]" }
      - { text: Привет 😀 }
    steps:
      - alice sends text: { to: +447700900002, text: $text }
      - smsc receives moForwardSM: { text: $text }

  - name: a long message follows an empty TC-BEGIN
    settings: { IPSMGWSharedConfig: { smsContentSizeThreshold: 10 } }
    steps:
      - *submit
      - smsc receives begin
      - smsc receives moForwardSM: { text: Hello }
      - alice receives RP-ACK

  - name: an SMS-COMMAND is passed on
    steps:
      - alice sends text: { tpdu: 02 05 00 02 04 0c91447700090020 00 }
      - smsc receives moForwardSM: { smRpUi: 02050002040c9144770009002000 }
      - expect: { fields: { SmsType: COMMAND, SmsRecipient: +447700900002 } }

  - name: a service centre of version 1 is tried again in that version
    peers: { smsc: { version: 1 } }
    steps:
      - *submit
      - smsc receives moForwardSM: { version: 1 }
      - alice receives RP-ACK: { tpdu: { type: SMS-SUBMIT-REPORT } }

  - name: the report of a version 3 service centre reaches the phone
    settings: { IPSMGWMOSubmission: { mapVersion: 3 } }
    peers: { smsc: { on: { moForwardSM: { report: "010062104021436500" } } } }
    steps:
      - *submit
      - alice receives RP-ACK: { tpduHex: "010062104021436500" }

  - name: $answer from the service centre is $cause
    cases:
      - { answer: abort, cause: NETWORK_OUT_OF_ORDER, type: U_ABORT }
      - { answer: providerAbort, cause: NETWORK_OUT_OF_ORDER, type: P_ABORT }
      - { answer: silence, cause: NETWORK_OUT_OF_ORDER, type: INVOKE_TIMEOUT }
      - { answer: systemFailure, cause: NETWORK_OUT_OF_ORDER, type: MO_FORWARD_SM_ERROR }
      - { answer: facilityNotSupported, cause: REQUESTED_FACILITY_NOT_IMPLEMENTED, type: MO_FORWARD_SM_ERROR }
      - { answer: unexpectedDataValue, cause: SEMANTICALLY_INCORRECT_MESSAGE, type: MO_FORWARD_SM_ERROR }
      - { answer: memoryCapacityExceeded, cause: MEMORY_CAPACITY_EXCEEDED, type: MO_FORWARD_SM_ERROR }
      - { answer: equipmentProtocolError, cause: PROTOCOL_ERROR, type: MO_FORWARD_SM_ERROR }
      - { answer: equipmentNotSMEquipped, cause: REQUESTED_FACILITY_NOT_IMPLEMENTED, type: MO_FORWARD_SM_ERROR }
      - { answer: unknownServiceCentre, cause: UNASSIGNED_NUMBER, type: MO_FORWARD_SM_ERROR }
      - { answer: scCongestion, cause: CONGESTION, type: MO_FORWARD_SM_ERROR }
      - { answer: invalidSMEAddress, cause: SHORT_MESSAGE_TRANSFER_REJECTED, type: MO_FORWARD_SM_ERROR }
      - { answer: subscriberNotSCSubscriber, cause: UNIDENTIFIED_SUBSCRIBER, type: MO_FORWARD_SM_ERROR }
    peers: { smsc: { on: { moForwardSM: $answer } } }
    steps:
      - *submit
      - alice receives RP-ERROR: { cause: $cause, reference: 1, inReplyTo: { not: null }, within: 5s }
      - expect: { fields: { SubmitReportType: $type, MoSubmissionFailed: true } }

  - name: without a link, the phone gets a temporary error at once
    peers: { smsc: { linkDown: true } }
    steps:
      - *submit
      - alice receives RP-ERROR: { cause: NETWORK_OUT_OF_ORDER }
      - expect: { fields: { SubmitReportType: COMMUNICATION_ERROR } }

  - name: $fault gets $cause
    cases:
      - { fault: a TPDU that is cut short, cause: PROTOCOL_ERROR, text: { tpdu: 0100 0c91 } }
      - { fault: a report in place of a message, cause: PROTOCOL_ERROR, text: { tpdu: "0000" } }
      - { fault: no service centre, cause: INVALID_MANDATORY_INFORMATION, text: { to: "85555", serviceCentre: "" } }
    steps:
      - alice sends text: $text
      - alice receives 202
      - alice receives RP-ERROR: { cause: $cause }
      - smsc receives nothing
      - expect: { fields: { SubmitReportType: INVALID_SMS } }

  - name: an RP message that cannot be read gets 403, with the cause
    steps:
      - alice sends text: { rp: 00 01 00 07 91 }
      - alice receives 403: { headers: { Warning: { contains: RP-Destination-Address needs 7 octets } } }
      - smsc receives nothing

  - name: the sender is who the network asserts
    steps:
      - alice sends text:
          to: +447700900002
          headers: { P-Asserted-Identity: "<sip:+447700900001@ims.example.com>, <tel:+44-7700-900123>" }
      - smsc receives moForwardSM: { from: +447700900123 }
      - alice receives RP-ACK

  - name: a sender without a number is refused
    peers: { anonymous: { number: tablet } }
    steps:
      - anonymous sends text: { to: +447700900002 }
      - anonymous receives RP-ERROR: { cause: UNIDENTIFIED_SUBSCRIBER }
      - smsc receives nothing

  - name: a barred recipient is refused
    steps:
      - alice sends text: { to: +447700900666, text: WIN }
      - alice receives 202
      - alice receives RP-ERROR: { cause: CALL_BARRED }
      - smsc receives nothing

  - name: reports go by way of the I-CSCF, and name the transport
    settings: { IPSMGWSharedConfig: { icscfUri: "sip:icscf.example.com", sipTransport: tcp } }
    peers: { icscf: { address: icscf.example.com } }
    steps:
      - *submit
      - icscf receives MESSAGE:
          headers: { Route: "<sip:icscf.example.com;lr>", P-Asserted-Identity: { matches: ";transport=tcp>$" } }

  - name: from $access, the submission comes from $title
    cases:
      - { access: "3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=234150001000019B", title: "99070223415" }
      - { access: "3GPP-NR-FDD; utran-cell-id-3gpp=310260000001000000019", title: "992119310260" }
      - { access: "3GPP-GERAN; cgi-3gpp=2080100010002", title: "99061820801" }
      - { access: "IEEE-802.11; i-wlan-node-id=ffffffffffff", title: "9900" }
    settings:
      IPSMGWMOSubmissionLocation:
        useGeneratedGtAsOriginatingAddress: true
        chargingGtFormat: "99{iso}{mcc}{mnc}"
        unknownChargingGt: "9900"
    steps:
      - alice sends text: { to: +447700900002, headers: { P-Access-Network-Info: $access } }
      - smsc receives moForwardSM: { gatewayAddress: { digits: $title } }

  - name: the country is $country with $headers
    cases:
      - { country: FR, headers: { P-Visited-Network-ID: ims.mnc001.mcc208.3gppnetwork.org } }
      - { country: NZ, headers: { P-Access-Network-Info: "IEEE-802.11; country=nz" } }
      - { country: DE, headers: { Cellular-Network-Info: "3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=262010001000019B" } }
      - { country: IE, headers: { P-Visited-Network-ID: '"Example Mobile"' } }
      - { country: GB, headers: {} }
    settings: { IPSMGWExtractNetworkInfo: { homeCountry: GB, visitedNetworks: { Example Mobile: "27201" } } }
    steps:
      - alice sends text: { to: +447700900002, headers: $headers }
      - expect: { fields: { IsoCountryCode: $country } }

  - name: a MESSAGE with plain text is relayed
    steps:
      - alice sends MESSAGE: { to: +447700900002, contentType: text/plain, body: Hello }
      - bob receives MESSAGE: { body: Hello }
      - alice receives 200
      - smsc receives nothing

  - name: an RP message for a phone is relayed
    steps:
      - alice sends MESSAGE: { to: +447700900002, contentType: application/vnd.3gpp.sms, body: { hex: "0309" } }
      - bob receives RP-ACK: { reference: 9 }
      - alice receives 200
