define:
  - &divertedWithAnnouncement
    simservs: |
      <communication-diversion><cp:ruleset><cp:rule id="always">
        <cp:actions><forward-to><target>tel:+447700900003</target></forward-to></cp:actions>
      </cp:rule></cp:ruleset></communication-diversion>
  - &call
    alice sends INVITE: { to: +447700900002 }

defaults:
  subscribers: { +447700900002: *divertedWithAnnouncement }
  settings: { MMTelCDIV: { announcementId: 7 } }
  finally: [everyone hangs up]

tests:
  - name: early media has a dialog of its own, and the call goes on afterwards
    settings:
      SipPlayAnnouncement:
        announcements: { 7: { url: "http://media.example.com/moved away.wav", repeat: 2, delayMs: 500, locale: cy_GB } }
    steps:
      - *call
      - mrf receives INVITE:
          uri: sip:annc@mrf.ims.example.com;play=http://media.example.com/moved%20away.wav;repeat=2;delay=500;locale=cy_GB
          body: { contains: o=alice }
      - mrf receives ACK
      - alice receives 183:
          { fork: 2, body: { contains: o=mrf }, headers: { P-Early-Media: sendonly, Require: 100rel } }
      - alice sends UPDATE: { sdp: sendrecv }
      - mrf receives UPDATE
      - alice receives 200: { method: UPDATE, body: { contains: o=mrf } }
      - carol receives nothing
      - wait 3s
      - carol sends 200
      - alice receives 200: { method: INVITE, fork: 3, body: { contains: o=carol } }
      - expect: { counters: { SipPlayAnnouncement.AnnouncementCompleted: 1 } }

  - name: the call goes on when the media server $fault
    cases:
      - { fault: refuses, answer: 404, wait: 0s }
      - { fault: is silent, answer: silence, wait: 4s }
    peers: { mrf: { on: { INVITE: $answer } } }
    steps:
      - *call
      - wait $wait
      - carol receives INVITE
      - expect: { counters: { SipPlayAnnouncement.AnnouncementFailed: 1 } }

  - name: an announcement that never ends is cut off
    peers: { mrf: { playsFor: 1h } }
    steps: [*call, wait 2m, mrf receives BYE, carol receives INVITE]

  - name: a caller who gives up with $method stops the announcement
    cases: [{ method: CANCEL }, { method: BYE }]
    steps:
      - *call
      - alice sends $method
      - alice receives 487
      - mrf receives BYE
      - carol receives nothing
      - expect: { sessions: 0 }

  - name: a caller that has offered no media hears none
    steps:
      - alice sends INVITE: { to: +447700900002, sdp: none }
      - mrf receives nothing
      - carol receives INVITE
