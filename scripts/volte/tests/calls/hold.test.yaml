defaults:
  steps:
    - alice sends INVITE: { to: +447700900002 }
    - bob sends 200
    - alice receives 200
    - bob receives ACK
  finally: [everyone hangs up]

tests:
  - name: hold and resume with $method
    cases: [{ method: INVITE }, { method: UPDATE }]
    steps:
      - bob sends $method: { sdp: sendonly }
      - bob receives 200: { sdp: recvonly }
      - expect: { fields: { SessionIsHeld: true, AccessLegState: HELD } }
      - alice sends $method: { sdp: recvonly } # a refresh by the held party
      - expect: { fields: { SessionIsHeld: true } }
      - bob sends $method: { sdp: sendrecv }
      - expect:
          fields: { SessionIsHeld: false, AccessLegState: ACTIVE }
          counters:
            DetectHoldResume.DetectSessionHold: 1
            DetectHoldResume.DetectSessionResume: 1
            MMTelHold.Held: 1
            MMTelHold.Resumed: 1

  - name: a hold that the other party refuses is undone
    steps:
      - alice becomes: { manual: true }
      - bob sends INVITE: { sdp: sendonly }
      - alice sends 488
      - expect: { fields: { SessionIsHeld: false }, counters: { MMTelHold.Held: 0 } }

  - name: a user who may not hold is refused, and the call goes on
    subscribers:
      +447700900002: { simservs: <communication-hold active="false"/> }
    steps:
      - bob sends INVITE: { sdp: sendonly }
      - bob receives 403
      - alice has: { calls: [{ state: connected }] }
      - expect: { counters: { DetectHoldResume.DetectSessionHold: 0 } }

  - name: a held stream keeps only the bandwidth for RTCP
    settings: { MMTelHold: { lowerBandwidth: true } }
    steps:
      - bob sends INVITE: { sdp: sendonly }
      - bob receives 200: { body: { matches: 'RTP/AVP 8\r\nb=AS:0\r\nb=RS:800\r\nb=RR:800\r\na=' } }

  - name: the held party hears an announcement, in what stays one session to its phone
    settings: { MMTelHold: { announcementId: 9 } }
    steps:
      - bob sends INVITE: { sdp: sendonly }
      - alice receives INVITE: { body: { contains: o=bob 1 2 } }
      - mrf receives INVITE: { uri: { contains: play=/provisioned/9 }, sdp: recvonly }
      - alice receives INVITE: { sdp: sendonly }
      - wait 3s
      - alice receives INVITE: { sdp: sendonly, body: { contains: o=bob } }
      - bob receives no INVITE
      - expect: { fields: { AnnouncementPlaying: false, SessionIsHeld: true } }

  - name: resuming stops the announcement
    settings: { MMTelHold: { announcementId: 9 } }
    steps:
      - bob sends INVITE: { sdp: sendonly }
      - bob sends INVITE: { sdp: sendrecv }
      - mrf receives BYE
      - alice receives INVITE: { sdp: sendrecv }
      - bob receives 200: { sdp: sendrecv }
      - expect: { fields: { AnnouncementPlaying: false, SessionIsHeld: false } }

  - name: when $who hangs up during the announcement, so does everyone
    cases: [{ who: alice, other: bob }, { who: bob, other: alice }]
    settings: { MMTelHold: { announcementId: 9 } }
    steps:
      - bob sends INVITE: { sdp: sendonly }
      - $who sends BYE
      - $other receives BYE
      - mrf receives BYE
      - expect: { sessions: 0 }
