defaults:
  peers:
    mrf: { playsFor: 3s }
    ocs: {}
  settings:
    SetOcsAnnouncementID:
      earlyDialogLowBalanceAnnouncementId: 1
      midSessionLowBalanceAnnouncementId: 2
      outOfCreditAnnouncementId: 3
      midSessionOutOfCreditAnnouncementId: 4
      chargingReauthDelayMs: 500
    SipPlayAnnouncement:
      announcements:
        1: { url: "file:///low" }
        2: { url: "file:///low-now" }
        3: { url: "file:///empty" }
        4: { url: "file:///empty-now" }
        8: { url: "file:///eight" }
        9: { url: "file:///nine" }

define:
  - &dial
    - alice sends INVITE: { to: +447700900002, route: orig }
  - &connect
    - *dial
    - bob sends 200
  - &low { Low-Balance-Indication: "YES" }
  - &nine { Announcement-Information: { Announcement-Identifier: 9 } }

tests:
  - name: before the call, $answer plays $played and the call goes on
    cases:
      - { answer: a low balance, avps: *low, played: /low }
      - { answer: an announcement id, avps: { OC-Play-Announcement-Id: 8, <<: *low }, played: /eight }
    peers: { ocs: { answer: [{ avps: $avps }, {}] } }
    steps:
      - *dial
      - mrf receives INVITE: { uri: { contains: $played } }
      - bob receives nothing
      - bob receives INVITE: { within: 3s }
      - bob sends 200
      - wait 10s
      - alice sends BYE
      - mrf receives no INVITE
      - ocs has: { usedSeconds: 10 }

  - name: announcements of the server are played in its order, instead of the configured one
    peers:
      ocs:
        answer:
          result: 2001
          avps:
            <<: *low
            Multiple-Services-Credit-Control:
              Granted-Service-Unit: { CC-Time: 60 }
              Announcement-Information:
                - { Announcement-Identifier: 8, Announcement-Order: 2 }
                - { Announcement-Identifier: 9, Announcement-Order: 1, Language: cy }
    steps:
      - *dial
      - mrf receives INVITE: { uri: { matches: "/nine.*locale=cy" } }
      - mrf receives INVITE: { uri: { contains: /eight }, within: 3s }
      - bob receives INVITE: { within: 3s }
      - mrf receives no INVITE
      - everyone hangs up

  - name: without credit the caller hears $played, and is refused
    cases:
      - { avps: *low, played: /empty }
      - { avps: { Multiple-Services-Credit-Control: *nine }, played: /nine }
    peers: { ocs: { answer: { result: 4012, avps: $avps } } }
    steps:
      - *dial
      - mrf receives INVITE: { uri: { contains: $played } }
      - alice receives 402: { within: 3s }
      - bob receives nothing

  - name: the caller of a subscriber without credit hears nothing
    peers: { ocs: { balance: 0 } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - alice receives 480
      - mrf receives nothing

  - name: in the call a low balance is announced once, the time goes on counting, and the end of credit is announced
    peers: { ocs: { balance: 200, lowBalance: 150 } }
    steps:
      - *connect
      - mrf receives INVITE: { uri: { contains: /low-now }, within: 60s }
      - wait 139s
      - mrf receives no INVITE
      - mrf receives INVITE: { uri: { contains: /empty-now }, within: 1s }
      - bob receives BYE: { within: 3s }
      - ocs has: { usedSeconds: 200, calls: 0 }
      - expect: { counters: { SetOcsAnnouncementID.IgnoringRepeatLowBalance: 2 } }

  - name: a refusal in the call is announced before it ends
    peers: { ocs: { answer: [{}, { result: 4012, avps: { Multiple-Services-Credit-Control: *nine } }, {}] } }
    steps:
      - *connect
      - mrf receives INVITE: { uri: { contains: /nine }, within: 60s }
      - alice receives BYE: { within: 3s }

  - name: a called subscriber hears of a low balance after answering
    peers: { ocs: { lowBalance: 100000 } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob receives INVITE
      - bob sends 200
      - mrf receives nothing
      - ocs receives CCR: { reason: FORCED_REAUTHORISATION, within: 500ms }
      - mrf receives INVITE: { uri: { contains: /low-now } }
      - bob receives INVITE: { sdp: sendrecv }
      - alice receives INVITE: { sdp: inactive } # held meanwhile
      - wait 5s
      - everyone hangs up

  - name: timed announcements follow the final grant, and a free one stops the clock
    peers:
      ocs:
        answer:
          result: 2001
          avps:
            Multiple-Services-Credit-Control:
              Granted-Service-Unit: { CC-Time: 60 }
              Final-Unit-Indication: { Final-Unit-Action: TERMINATE }
              Announcement-Information:
                - { Announcement-Identifier: 8, Time-Indicator: 20, Quota-Indicator: QUOTA_IS_NOT_USED_DURING_PLAYBACK }
                - { Announcement-Identifier: 9, Time-Indicator: 0 }
    steps:
      - *connect
      - wait 39s
      - mrf receives nothing
      - mrf receives INVITE: { uri: { contains: /eight }, within: 1s }
      - wait 22s
      - mrf receives no INVITE
      - mrf receives INVITE: { uri: { contains: /nine }, within: 1s }
      - bob receives BYE: { within: 3s }
      - ocs receives CCR: { type: TERMINATION_REQUEST, used: 60 }
