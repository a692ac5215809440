import { test } from 'vitest';
import { expectAllPassed, runYaml } from '../../support/script-tests.ts';

const CALL = '- alice sends INVITE: { to: +447700900002 }';

const FLOWS = {
  'CANCEL while it rings': `
    ${CALL}
    - bob sends 180
    - alice sends CANCEL: { headers: { Reason: "Q.850;cause=16" } }
    - bob receives CANCEL: { headers: { Reason: { contains: cause=16 } } }
    - alice receives 487`,
  'early media with PRACK and UPDATE, then hold and resume': `
    ${CALL}
    - bob sends 183: { reliable: true }
    - alice receives 183: { sdp: sendrecv }
    - bob receives PRACK
    - alice sends UPDATE: { sdp: inactive }
    - alice receives 200: { method: UPDATE, sdp: inactive }
    - bob sends 200
    - alice receives 200: { method: INVITE }
    - alice sends INVITE: { sdp: sendonly }
    - alice receives 200: { sdp: recvonly }
    - bob sends INVITE
    - bob receives 200: { sdp: sendrecv }
    - wait 1m
    - alice receives no BYE
    - alice has: { calls: [{ state: connected, with: +447700900002 }] }
    - bob hangs up
    - alice has: { calls: [] }`,
  'forking in which two answer': `
    ${CALL}
    - bob sends 180: { fork: 1 }
    - bob sends 180: { fork: 2 }
    - alice receives 180: { fork: 2 }
    - bob sends 200: { fork: 2 }
    - alice receives 200: { fork: 2 }
    - bob sends 200: { fork: 1 }
    - bob receives BYE: { fork: 1 }
    - alice sends BYE
    - bob receives BYE: { fork: 2 }`,
  'an offer in the 200': `
    - alice sends INVITE: { to: +447700900002, sdp: none }
    - bob receives INVITE: { sdp: null }
    - bob sends 200
    - bob receives ACK: { sdp: sendrecv }
    - everyone hangs up`,
  'a caller that never acknowledges': `
    - alice becomes: { manual: true }
    ${CALL}
    - bob sends 200
    - bob receives no ACK
    - bob receives BYE: { within: 33s }`,
  'two calls at once': `
    ${CALL}
    - bob sends 200
    ${CALL}
    - bob sends 486: { call: 2 }
    - alice receives 486: { call: 2 }
    - alice sends BYE: { call: 1 }
    - bob receives BYE: { call: 1 }`,
  'scripted answers': `
    - bob becomes: { on: { INVITE: [180, { status: 603, after: 20s }] } }
    ${CALL}
    - alice receives 180
    - wait 19s
    - alice receives nothing
    - wait 1s
    - alice receives 603
    - bob becomes: { switchedOff: true }
    ${CALL}
    - alice receives 480`,
  'the Route set of an S-CSCF, and a binary body': `
    - alice sends MESSAGE: { to: tel:+447700900002, route: orig, contentType: application/x-a, body: { hex: 00ff } }
    - bob receives MESSAGE: { body: { hex: 00ff }, headers: { Route: { contains: odi= } } }
    - alice receives 200`,
  'a subscription': `
    - alice sends SUBSCRIBE: { to: +447700900002, headers: { Event: presence, Expires: 60 } }
    - bob sends NOTIFY: { headers: { Event: presence, Subscription-State: terminated } }
    - alice receives NOTIFY
    - bob receives 200`,
  'a number that no party has': `
    - alice sends INVITE: { to: +447700900999 }
    - alice receives 404`,
};

test.each(Object.entries(FLOWS))('%s', async (name, steps) => {
  expectAllPassed(await runYaml(`tests:\n  - name: ${name}\n    steps:${steps}`));
});

test('HTTP services answer in turn, late or never, and servers have names', async () => {
  const files = {
    'main.featurescript': `plan "::::" { at SipAccess_SubscriberCheck {
      runcritical HttpLookup service "crm"
      if session.Tier == "gold" { run SipRoute to "sip:gold.example.com" }
    } }`,
    'config/a.yaml': `
fields: { Tier: { type: string } }
settings:
  "::::":
    HttpLookup: { services: { crm: { url: "https://crm.example.com/a/{CallingNumber}", fields: { Tier: tier } } } }`,
  };
  const tests = `
tests:
  - name: lookups
    peers:
      gold: { address: gold.example.com, on: { INVITE: 486 } }
      crm: { kind: http, address: crm.example.com, answer: [{ json: { tier: gold }, after: 200ms }, { silence: true }] }
    steps:
      ${CALL}
      - crm receives GET: { path: /a/447700900001 }
      - gold receives nothing
      - gold receives INVITE: { within: 200ms }
      - expect: { fields: { Tier: gold }, failure: null }
      ${CALL}
      - alice receives 500: { within: 1m }
      - expect: { session: 2, failure: { contains: timed out }, counters: { HttpLookup: { Found: 1, TimedOut: 1 } } }`;
  expectAllPassed(await runYaml(tests, files));
});
