import { expect, test } from 'vitest';
import { SeededRandom } from '../../../runtime/host/virtual/seeded-random.ts';
import { ALICE, BOB, smsGateway, smsNetwork } from '../../support/sms-gateway.ts';

const MESSAGES = 60;
const SETTINGS = { IPSMGWSharedConfig: { chargingOptions: ['IEC_MO_PS', 'IEC_MT_CS'], deliveryOrder: 'CS_ONLY' } };
const SUBMISSIONS = ['41010c9144770009002000040805000301020168 69', '0201000001 0c91447700090020 00'];
const DELIVERIES = [
  '440c91447700090010 0004 03101021000000 080500030102016869',
  '06010c91447700090010 03101021000000 03101021000000 00',
];

const project = await smsGateway();

function damaged(samples) {
  const random = new SeededRandom(1);
  return Array.from({ length: MESSAGES }, (_, index) => {
    const bytes = Buffer.from(samples[index % samples.length].replaceAll(' ', ''), 'hex');
    for (let left = 1 + random.integer(2); left > 0; left--) bytes[random.integer(bytes.length)] = random.integer(256);
    return bytes.toString('hex');
  });
}

test.each([
  { sender: 'alice', nextHop: 'smsc', plan: 'MOFSM', samples: SUBMISSIONS },
  { sender: 'smsc', nextHop: 'msc', plan: 'MTFSM_CS', samples: DELIVERIES },
])(
  'whatever the TPDU, a $plan session has a record, and costs only what was passed on',
  ({ sender, nextHop, plan, samples }) =>
    project.simulate(smsNetwork({ ocs: { balance: MESSAGES } }, SETTINGS), async ({ step, messages }) => {
      for (const tpdu of damaged(samples)) await step(`${sender} sends text`, { to: BOB, tpdu });
      await step('wait 1m');
      const passedOn = messages().filter(
        ({ peer, action, name }) => peer === nextHop && action === 'received' && name.endsWith('ForwardSM'),
      ).length;
      expect(passedOn).toBeGreaterThan(MESSAGES / 3);
      expect(passedOn).toBeLessThan(MESSAGES);
      await step('ocs has', { debits: passedOn, refunds: 0 });
      const plans = sender === 'alice' ? [plan] : ['SRI4SM', plan];
      const perMessage = plans.map((each) => ({ 'OC-Plan-Id': each }));
      await step('expect', { records: Array(MESSAGES).fill(perMessage).flat() });
    }),
  60_000,
);

test.each([
  { 'P-Charging-Vector': 'icid-value="' },
  { 'P-Charging-Vector': ';;=;orig-ioi' },
  { 'P-Served-User': '<' },
  { 'P-Access-Network-Info': '"' },
  { 'P-Visited-Network-ID': 'constructor' },
  { 'P-Asserted-Identity': `<tel:${ALICE}>, <` },
  { Contact: '<sip:a@192.0.2.1>;+sip.instance="<urn:gsma:imei:1-2-3>"' },
])('a submission with %j is charged and recorded', (headers) =>
  project.simulate(smsNetwork({ ocs: { balance: 1 } }, SETTINGS), async ({ step }) => {
    await step('alice sends text', { to: BOB, text: 'Hello', headers });
    await step('alice receives RP-ACK');
    await step('ocs has', { balances: { [ALICE.slice(1)]: 0 } });
    await step('expect', { records: [{ 'OC-Submit-Report-Type': 'SUCCESS', 'OC-Charging-Result': 2001 }] });
  }),
);
