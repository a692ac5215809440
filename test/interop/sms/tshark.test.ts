import { expect } from 'vitest';
import { ALICE, BOB, smsGateway, smsNetwork } from '../../support/sms-gateway.ts';
import { testWith } from '../../support/system-tools.ts';
import { dissect } from '../../support/tshark.ts';

const CS_ONLY = { IPSMGWSharedConfig: { deliveryOrder: 'CS_ONLY' } };
const submit = ['alice sends text', { to: BOB, text: 'Hello €' }];
const deliver = (details = {}) => ['smsc sends text', { to: BOB, from: ALICE, text: 'Hello €', ...details }];
const operation = (code) => ({ 'gsm_old.localValue': `${code}` });
const context = (id, version) => ({ 'tcap.application_context_name': `0.4.0.0.1.0.${id}.${version}` });
const HELLO = { 'gsm_sms.sms_text': 'Hello €' };
const TRUE_IMSI = { 'e212.imsi': '001017700900002' };

/** What happens, and fields that tshark must find together in some message that the gateway sent. */
const FLOWS = [
  {
    step: submit,
    sent: [
      { 'sip.Status-Code': '202' },
      {
        ...operation(46),
        ...context(21, 2),
        ...HELLO,
        'sccp.called.digits': '447700900999',
        'e164.msisdn': '447700900001',
      },
      { 'sip.In-Reply-To': /./, 'gsm_a.rp.msg_type': '0x03', 'gsm_sms.tp-mti': '1', 'gsm_sms.scts.year': /./ },
    ],
  },
  {
    step: ['alice sends text', { to: BOB, text: 'x'.repeat(160) }],
    sent: [{ 'tcap.continue_element': /./, 'gsm_sms.sms_text': 'x'.repeat(160) }],
  },
  {
    peers: { smsc: { on: { moForwardSM: 'scCongestion' } } },
    step: submit,
    sent: [{ 'gsm_a.rp.msg_type': '0x05', 'gsm_a.rp.cause': '42' }],
  },
  {
    step: deliver(),
    sent: [
      { ...operation(45), ...context(20, 3), 'gsm_map.sm.sm_RP_PRI': '1', 'sccp.called.ssn': '6' },
      { ...operation(45), 'e212.imsi': /^001019\d{9}$/, 'e164.msisdn': '447700900500' },
      { 'sip.Method': 'MESSAGE', 'gsm_a.rp.msg_type': '0x01', 'gsm_sms.tp-oa': '447700900001', ...HELLO },
      { ...operation(44), 'gsm_old.returnResultLast_element': /./, 'gsm_map.sm.sm_RP_UI': /^00:?00$/ },
      { ...operation(47), 'gsm_map.sm.sm_DeliveryOutcome': '2', 'gsm_map.sm.ip_sm_gw_Indicator_element': /./ },
    ],
  },
  {
    peers: { bob: { memoryFull: true } },
    step: deliver(),
    sent: [
      { ...operation(32), 'gsm_map.er.sm_EnumeratedDeliveryFailureCause': '0' },
      { ...operation(47), 'gsm_map.sm.sm_DeliveryOutcome': '0' },
    ],
  },
  {
    peers: {
      bob: { on: { MESSAGE: 408 } },
      msc: { on: { mtForwardSM: { error: 'absentSubscriberSM', diagnostic: 1 } } },
    },
    step: deliver(),
    sent: [
      { ...operation(44), ...context(25, 3), ...HELLO, ...TRUE_IMSI, 'sccp.called.digits': '447700900108' },
      { ...operation(6), 'gsm_map.er.absentSubscriberDiagnosticSM': '1' },
      { ...operation(47), 'gsm_map.sm.ip_sm_gw_sm_deliveryOutcome': '1' },
    ],
  },
  {
    settings: CS_ONLY,
    peers: { msc: { on: { mtForwardSM: 'absentSubscriber' } } },
    step: deliver({ version: 2 }),
    sent: [{ ...operation(46), ...context(25, 2), ...HELLO, ...TRUE_IMSI }, operation(27)],
  },
  {
    settings: CS_ONLY,
    step: deliver({ version: 1 }),
    sent: [{ ...operation(46), 'tcap.application_context_name': undefined, ...HELLO, ...TRUE_IMSI }],
  },
  { step: ['smsc sends begin', { context: 'anyTimeInfoEnquiry', negotiate: false }], sent: [{ 'tcap.result': '1' }] },
  {
    step: ['bob sends RP-SMMA'],
    sent: [{ ...operation(66), ...TRUE_IMSI, 'gsm_map.sm.alertReason': '1' }, { 'gsm_a.rp.msg_type': '0x03' }],
  },
  { step: ['alice sends register'], sent: [operation(65), { ...operation(66), 'gsm_map.sm.alertReason': '0' }] },
];

function holds({ fields }, expected) {
  return Object.entries(expected).every(([name, value]) =>
    value === undefined
      ? fields[name].length === 0
      : fields[name].some((one) => value.test?.(one || ' ') ?? one === value),
  );
}

testWith('tshark', 'text2pcap')(
  'tshark reads all that the SMS gateway sends',
  async () => {
    const project = await smsGateway();
    const sent = [];
    for (const [flow, { peers, settings, step: action }] of FLOWS.entries()) {
      await project.simulate(smsNetwork(peers, settings), async ({ step, traces }) => {
        await step(...action);
        await step('wait 1s');
        const steps = traces().flatMap((trace) => trace.steps);
        sent.push(...steps.filter(({ direction }) => direction === 'out').map((message) => ({ ...message, flow })));
      });
    }
    const fields = FLOWS.flatMap((flow) => flow.sent.flatMap(Object.keys));
    const packets = ['sip', 'm3ua'].flatMap((protocol) => {
      const messages = sent.filter((message) => message.protocol === protocol);
      const bytes = messages.map(({ base64 }) => Buffer.from(base64, 'base64'));
      return dissect(protocol, bytes, fields).map((packet, index) => ({ ...packet, flow: messages[index].flow }));
    });

    // tshark 4.0 says this of any SIP body that holds a NUL.
    const complaints = packets.flatMap((packet) => packet.complaints.filter((c) => c !== 'Trailing stray characters'));
    expect(complaints).toEqual([]);
    const missing = FLOWS.flatMap(({ sent: expectations }, flow) =>
      expectations.filter((expected) => !packets.some((packet) => packet.flow === flow && holds(packet, expected))),
    );
    expect(missing).toEqual([]);
  },
  60_000,
);
