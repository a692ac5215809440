import { defineFeature } from 'signalbox';
import { openProject } from 'signalbox/testing';
import { test } from 'vitest';
import {
  MidCallAnnouncementInfoQueue,
  MidCallEndSessionWithAnnouncement,
} from '../../../features/volte/calls/fields.ts';
import { REFUSAL_FIELDS, refuseCall } from '../../../features/volte/refusal.ts';
import { expectAllPassed, PHONES } from '../../support/script-tests.ts';

const Announce = defineFeature({
  name: 'Announce',
  summary: 'Queues two announcements for the caller, and ends the call if the request says so.',
  writes: [MidCallAnnouncementInfoQueue, MidCallEndSessionWithAnnouncement],
  run({ session, fields }) {
    fields.MidCallAnnouncementInfoQueue = [1, 2];
    fields.MidCallEndSessionWithAnnouncement = session.event.message.has('X-End');
  },
});

const Refuse = defineFeature({
  name: 'Refuse',
  summary: 'Refuses the call after an announcement.',
  writes: REFUSAL_FIELDS,
  run: ({ session, fields }) => void refuseCall(session, fields, 603, 5),
});

const SCRIPT = `plan "::::" {
  at SipAccess_SubscriberCheck { if session.CalledNumber endsWith "3" { run Refuse } }
  at SipMidSession_PartyRequest { if session.EventMethod.INFO { run Announce } }
  after SipAccess_SubscriberCheck, SipAccess_PartyRequest, SipAccess_PartyResponse, SipAccess_ServiceTimer,
    SipMidSession_PartyRequest, SipMidSession_PartyResponse, SipMidSession_ServiceTimer {
    run SipPlayAnnouncement
    run SipPlayAnnouncement
  }
}`;

const TESTS = `
define:
  - &connected [alice sends INVITE: { to: +447700900002 }, bob sends 200, bob receives ACK]
defaults:
  peers: { mrf: { number: annc, playsFor: 3s } }
  settings: { SipPlayAnnouncement: { mediaServer: "sip:annc@mrf.example.com" } }
  finally: [everyone hangs up]
tests:
  - name: the other party is silenced while two announcements play, then each hears the other again
    steps:
      - *connected
      - alice sends INFO
      - mrf receives INVITE: { uri: { contains: /1 } }
      - bob receives INVITE: { sdp: inactive, body: { contains: o=alice 1 2 } }
      - wait 3s
      - mrf receives INVITE: { uri: { contains: /2 } }
      - bob receives no INVITE
      - wait 3s
      - bob receives INVITE: { sdp: sendrecv, body: { contains: o=alice 1 3 } }
      - expect: { fields: { AnnouncementPlaying: false }, counters: { SipPlayAnnouncement.AnnouncementCompleted: 2 } }
  - name: the call ends afterwards, and no offer puts that off
    steps:
      - *connected
      - alice sends INFO: { headers: { X-End: "1" } }
      - alice sends INVITE: { sdp: sendonly }
      - alice receives 491
      - wait 5s
      - alice receives no BYE
      - wait 1s
      - alice receives BYE
      - bob receives BYE
  - name: it ends even if the media server fails
    peers: { mrf: { on: { INVITE: 503 } } }
    steps: [*connected, alice sends INFO: { headers: { X-End: "1" } }, alice receives BYE, bob receives BYE]
  - name: a failing media server leaves a call untouched
    peers: { mrf: { on: { INVITE: 503 } } }
    steps: [*connected, alice sends INFO, alice receives no INVITE, bob receives no INVITE, alice receives no BYE]
  - name: a listener that refuses the media server's stream stays in the call
    steps:
      - *connected
      - alice becomes: { manual: true }
      - alice sends INFO
      - alice sends 488
      - alice sends 488
      - bob receives INVITE: { sdp: inactive }
      - bob receives INVITE: { sdp: sendrecv }
      - expect: { fields: { AnnouncementPlaying: false }, counters: { SipPlayAnnouncement.AnnouncementFailed: 2 } }
      - alice has: { calls: [{ state: connected }] }
  - name: a party that is busy with an offer of its own is asked again
    steps:
      - *connected
      - alice sends INFO
      - bob receives INVITE: { sdp: inactive }
      - bob becomes: { manual: true }
      - wait 6s
      - bob receives INVITE: { sdp: sendrecv }
      - bob sends 491
      - bob receives no INVITE
      - bob receives INVITE: { sdp: sendrecv, within: 4s }
      - bob sends 200
      - expect: { fields: { AnnouncementPlaying: false } }
  - name: an offer that interrupts and is refused leaves the parties restored
    steps:
      - *connected
      - alice sends INFO
      - bob receives INVITE: { sdp: inactive }
      - bob becomes: { manual: true }
      - alice sends INVITE: { sdp: sendonly }
      - mrf receives BYE
      - bob sends 488
      - alice receives 488
      - bob receives INVITE: { sdp: sendrecv }
      - bob sends 200
      - expect: { fields: { AnnouncementPlaying: false } }
  - name: a refusal follows its announcement, $case
    cases: [{ case: played, on: {}, wait: 3s }, { case: failed, on: { INVITE: 404 }, wait: 0s }, { case: unanswered, on: { INVITE: silence }, wait: 4s }]
    peers: { mrf: { on: $on } }
    steps: [alice sends INVITE: { to: +447700900003 }, wait $wait, alice receives 603, expect: { sessions: 0 }]
`;

test('announcements in mid-call, and before a refusal', async () => {
  const files = { 'main.featurescript': SCRIPT, 'defaults.test.yaml': PHONES, 'a.test.yaml': TESTS };
  const project = await openProject({ files, plugins: [{ Announce, Refuse }] });
  expectAllPassed(await project.runTests());
});
