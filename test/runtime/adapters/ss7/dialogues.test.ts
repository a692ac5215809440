import { test } from 'vitest';
import { expectAllPassed } from '../../../support/script-tests.ts';
import { openServices, SERVICES } from './services.ts';

async function passes(tests: string, script = SERVICES) {
  const yaml = `defaults: { peers: { hlr: {}, smsc: {}, msc: {} } }\ntests:${tests}`;
  expectAllPassed(await (await openServices(script, { 'a.test.yaml': yaml })).runTests());
}

test('a relayed dialogue carries results, errors, invokes and refusals', () =>
  passes(`
  - name: routing in version $version
    cases: [{ version: 1 }, { version: 2 }, { version: 3 }]
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002, version: $version }
      - hlr receives sendRoutingInfoForSM: { msisdn: 447700900002, version: $version, ownAddress: { pc: 5, ssn: 6 } }
      - smsc receives result: { imsi: '001019999999999', locationInfoWithLmsi: { networkNodeNumber: 447700900108 } }
      - expect: { fields: { CalledNumber: 447700900002 }, sessions: 0 }
  - name: an error with informServiceCentre
    peers: { hlr: { on: { sendRoutingInfoForSM: { error: absentSubscriberSM, diagnostic: 2, inform: { mwStatus: [mnrfSet] } } } } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
      - smsc receives error: { error: absentSubscriberSM, absentSubscriberDiagnosticSM: 2 }
      - smsc receives informServiceCentre: { mwStatus: [mnrfSet] }
  - name: the initiator negotiates with an HLR of version $version
    cases: [{ version: 1 }, { version: 2 }]
    peers: { hlr: { version: $version } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002, argument: { gprsSupportIndicator: true } }
      - hlr receives sendRoutingInfoForSM: { version: $version, gprsSupportIndicator: null }
      - smsc receives result: { version: $version }
  - name: a silent HLR gives a temporary error
    peers: { hlr: { on: { sendRoutingInfoForSM: silence } } }
    steps:
      - smsc sends sendRoutingInfoForSM: { to: +447700900002 }
      - smsc receives error: { error: systemFailure, within: 5s }
`));

test('a short message is forwarded between any two versions', () =>
  passes(`
  - name: version $in to $out
    cases:
      - { in: 3, out: 3, tried: '3', error: absentSubscriberSM }
      - { in: 3, out: 2, tried: 3 2, error: absentSubscriberSM }
      - { in: 3, out: 1, tried: 3 1, error: absentSubscriberSM }
      - { in: 2, out: 3, tried: '3', error: absentSubscriber }
      - { in: 1, out: 3, tried: '3', error: absentSubscriber }
    peers: { msc: { version: $out, on: { mtForwardSM: [accept, absentSubscriberSM, memoryCapacityExceeded] } } }
    steps:
      - smsc sends mtForwardSM: { to: +447700900002, text: Hi, version: $in }
      - msc receives mtForwardSM: { text: Hi, version: $out, smRpDa: { imsi: '001017700900002' } }
      - smsc receives result: { version: $in }
      - expect: { fields: { Outcome: result after $tried } }
      - smsc sends mtForwardSM: { to: +447700900002, version: $in }
      - smsc receives error: { error: $error }
      - smsc sends mtForwardSM: { to: +447700900002, version: $in }
      - smsc receives error: { error: smDeliveryFailure, cause: memoryCapacityExceeded }
  - name: a long text takes the handshake and one dialogue each way
    steps:
      - smsc sends text: { to: +447700900002, text: ${'long '.repeat(70)}end }
      - msc receives begin: { context: shortMsgMTRelay }
      - msc receives mtForwardSM: { moreMessagesToSend: true }
      - msc receives mtForwardSM: { moreMessagesToSend: true }
      - msc receives mtForwardSM: { moreMessagesToSend: null, text: { contains: end } }
      - smsc has: { delivered: 1 }
      - expect: { counters: { Classify.Started: 2 }, sessions: 0 }
  - name: busy stays temporary in version 1
    peers: { msc: { on: { mtForwardSM: subscriberBusyForMTSMS } } }
    steps:
      - smsc sends mtForwardSM: { to: +447700900002, version: 1 }
      - smsc receives error: { error: systemFailure }
  - name: an MSC that answers with $answer
    cases: [{ answer: close, outcome: result after 3 }, { answer: abort, outcome: aborted after 3 }, { answer: providerAbort, outcome: P-abort after 3 }, { answer: silence, outcome: timeout after 3 }]
    peers: { msc: { on: { mtForwardSM: $answer } } }
    steps:
      - smsc sends mtForwardSM: { to: +447700900002 }
      - wait 5s
      - expect: { fields: { Outcome: $outcome }, sessions: 0 }
  - name: the link goes down and comes back
    steps:
      - msc becomes: { linkDown: true }
      - smsc sends mtForwardSM: { to: +447700900002 }
      - smsc receives abort: { reason: undeliverable }
      - msc becomes: { linkDown: false }
      - wait 1s
      - smsc sends mtForwardSM: { to: +447700900002 }
      - smsc receives result
  - name: a handshake that nothing follows is aborted
    steps:
      - smsc sends begin: { context: shortMsgMTRelay }
      - smsc receives accept
      - smsc receives abort: { within: 60s }
`));

test('a query negotiates and times out', () =>
  passes(`
  - name: an HLR of version $version
    cases: [{ version: 3, outcome: result }, { version: 2, outcome: result }, { version: 1, outcome: refused }]
    peers: { hlr: { version: $version } }
    steps:
      - hlr sends alertServiceCentre: { msisdn: +447700900002, version: 2 }
      - expect: { fields: { Outcome: $outcome }, sessions: 0 }
  - name: no answer
    peers: { hlr: { on: { reportSMDeliveryStatus: silence } } }
    steps:
      - hlr sends alertServiceCentre: { msisdn: +447700900002 }
      - hlr receives result: { within: 5s }
      - expect: { fields: { Outcome: timeout } }
`));

test('an InitialDP is continued, connected or released', () =>
  passes(`
  - name: CAP version $version
    cases: [{ version: 1 }, { version: 2 }, { version: 3 }, { version: 4 }]
    subscribers:
      +447700900003: { hlr: { absent: true } }
      +447700900004: { hlr: { services: { '0x21': [{ ssStatus: 5, forwardedToNumber: +447700900005 }] } } }
    steps:
      - msc sends initialDP: { from: +447700900001, to: +447700900002, version: $version }
      - msc receives continue: { version: $version }
      - expect: { fields: { CallingNumber: 447700900001, CalledNumber: 447700900002, Outcome: assumedIdle } }
      - msc sends initialDP: { from: +447700900001, to: +447700900003, version: $version }
      - msc receives releaseCall: { cause: 20 }
      - msc sends initialDP: { from: +447700900001, to: +447700900004, version: $version }
      - msc receives connect: { destinationRoutingAddress: [447700900005] }
`));

test('what no plan takes on is refused, and a newer version is offered the newest here', () =>
  passes(`
  - name: $context
    cases: [{ context: 0.4.0.0.1.0.1.3, offered: null }, { context: 0.4.0.0.1.0.25.4, offered: 3 }, { context: mwdMngt, offered: null }]
    steps:
      - smsc sends begin: { context: $context, negotiate: false }
      - smsc receives abort: { reason: refused, offeredVersion: $offered }
`));

test('a session that ends after the handshake aborts, since an empty end would pass for an acknowledgement', () =>
  passes(
    `
  - name: more messages were to come
    steps:
      - smsc sends mtForwardSM: { to: +447700900002, more: true }
      - smsc receives result
      - msc sends end
      - smsc receives abort
`,
    `plan "::map" {
      at SipThirdPartyAccess_SubscriberCheck, SipThirdPartyAccess_PartyRequest, SipThirdPartyAccess_PartyResponse { run Deliver }
      at SipLegEnd { run GiveUp }
    }`,
  ));

test.each(['runcritical Fail', 'run AnswerBadly', 'run GiveUp'])('after "%s" no result is sent', (statement) =>
  passes(
    `
  - name: the service centre tries again
    steps:
      - smsc sends mtForwardSM: { to: +447700900002 }
      - smsc receives error: { error: systemFailure }
`,
    `plan "::map" { at SipThirdPartyAccess_SessionStart { ${statement} } }`,
  ),
);

test('an abort by the initiator does not wait for a query', () =>
  passes(
    `
  - name: the session ends at once
    peers: { hlr: { on: { reportSMDeliveryStatus: silence } } }
    steps:
      - smsc sends reportSMDeliveryStatus: { to: +447700900002, handshake: true }
      - hlr receives reportSMDeliveryStatus
      - expect: { sessions: 1 }
      - smsc sends abort
      - expect: { sessions: 0, fields: { Outcome: null } }
`,
    `plan "::map" {
      at SipThirdPartyAccess_SessionStart { run Deliver }
      at SipThirdPartyAccess_PartyRequest { run Report }
    }`,
  ));

test('a critical failure leaves a call to the default handling of the MSC', () =>
  passes(
    `
  - name: the dialogue is aborted
    steps:
      - msc sends initialDP: { from: +447700900001, to: +447700900002 }
      - msc receives abort: { reason: aborted }
`,
    'plan "::cap" { at DirectAccess_SessionStart { runcritical Fail } }',
  ));
