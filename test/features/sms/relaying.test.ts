import { composeSms, encodeTpdu, smsAddress } from 'signalbox';
import { expect, test } from 'vitest';
import { ALICE, BOB, smsGateway, smsNetwork } from '../../support/sms-gateway.ts';

const project = await smsGateway();
const allOctets = Buffer.from(Array.from({ length: 256 }, (_, octet) => octet));
const unit = (...units) => ({ hasHeader: false, length: units.length, bytes: Buffer.from(units) });

const PARTS = [
  ...composeSms('😀 𝄞 '.repeat(30)),
  ...composeSms(Buffer.concat([Buffer.from('\r\n\r\n'), allOctets])),
  // Half a surrogate pair, as when another sender splits one between parts; and spare bits that are not zero.
  { dataCoding: 8, userData: unit(0xd8, 0x3d) },
  { dataCoding: 0, userData: unit(0xe1) },
];
const hexOf = (head) => PARTS.map((part) => encodeTpdu({ protocolId: 0, ...head, ...part }).toString('hex'));

test('a submitted TPDU reaches the service centre byte for byte', () =>
  project.simulate(smsNetwork(), async ({ step }) => {
    for (const tpdu of hexOf({ type: 'SMS-SUBMIT', reference: 1, recipient: smsAddress(BOB) })) {
      await step('alice sends text', { tpdu });
      await step('smsc receives moForwardSM', { smRpUi: tpdu });
    }
  }));

test.each([
  ['PS_ONLY', 'bob receives RP-DATA', 'tpduHex'],
  ['CS_ONLY', 'msc receives mtForwardSM', 'smRpUi'],
])('with %s, a TPDU is delivered byte for byte', (deliveryOrder, arrival, field) =>
  project.simulate(smsNetwork({}, { IPSMGWSharedConfig: { deliveryOrder } }), async ({ step }) => {
    for (const tpdu of hexOf({
      type: 'SMS-DELIVER',
      sender: smsAddress(ALICE),
      timestamp: '2026-01-02T03:04:05+01:00',
    })) {
      await step('smsc sends text', { to: BOB, tpdu });
      await step(arrival, { [field]: tpdu });
    }
  }),
);

test('a TPDU too long for MAP gets an RP-ERROR', () =>
  project.simulate(smsNetwork(), async ({ step }) => {
    await step('alice sends text', { tpdu: `01000281100000${'00'.repeat(210)}` });
    await step('alice receives RP-ERROR');
    await step('smsc has', { submitted: 0 });
  }));

test('deliveries at the same time get different references, and each report finds its own', () =>
  project.simulate(smsNetwork({ bob: { reportAfter: '1s' } }), async ({ step, messages }) => {
    for (const text of ['a', 'b', 'c']) await step('smsc sends text', { to: BOB, text });
    await step('wait 1s');
    await step('smsc has', { delivered: 3 });
    await step('msc receives nothing');
    const references = messages().flatMap(({ name, data }) => (name === 'RP-DATA' ? [data.reference] : []));
    expect(references).toEqual([0, 1, 2]);
  }));

test('a service centre that opens a dialogue and says no more leaves nothing behind', () =>
  project.simulate(smsNetwork(), async ({ step }) => {
    for (const context of ['shortMsgMTRelay', 'shortMsgGateway']) await step('smsc sends begin', { context });
    await step('wait 61s');
    await step('expect', { sessions: 0 });
  }));

test('a long text from phone to phone, with a status report', () =>
  project.simulate(
    {
      ...smsNetwork({ smsc: { forwards: true } }),
      subscribers: { [ALICE]: { registered: true }, [BOB]: { registered: true } },
    },
    async ({ step }) => {
      const text = 'All work and no play [€]. '.repeat(12);
      await step('alice sends text', { to: BOB, text, statusReport: true });
      await step('bob receives text', { from: ALICE, text, parts: 3, within: '1s' });
      await step('alice receives statusReport', { status: 0, within: '1s' });
    },
  ));
