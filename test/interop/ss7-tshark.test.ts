import { MAP_ERROR_NAMES } from 'signalbox';
import { expect } from 'vitest';
import { VirtualHost } from '../../runtime/host/virtual/virtual-host.ts';
import { encodeM3ua, Kind } from '../../runtime/protocols/ss7/m3ua/message.ts';
import { findContext } from '../../runtime/protocols/ss7/operations/contexts.ts';
import { OPERATION_NAMES, OPERATIONS } from '../../runtime/protocols/ss7/operations/operations.ts';
import { tcpTransport } from '../../runtime/protocols/ss7/transport/tcp.ts';
import { ask, hex, link, newStack, PEER, stackAndPeer } from '../runtime/protocols/ss7/network.ts';
import { DELIVER, SAMPLES } from '../runtime/protocols/ss7/samples.ts';
import { testWith } from '../support/system-tools.ts';
import { dissect } from '../support/tshark.ts';

const withTshark = testWith('tshark', 'text2pcap');

/** Two stacks, and every message that passes between them. */
async function twoStacks() {
  const host = new VirtualHost();
  const frames: Buffer[] = [];
  const tcp = tcpTransport(host.network);
  const tapped = (pipe) => {
    const send = pipe.send.bind(pipe);
    return Object.assign(pipe, { send: (bytes) => frames.push(bytes) && send(bytes) });
  };
  const transport = {
    connect: async (remote) => tapped(await tcp.connect(remote)),
    listen: (local, accept) => tcp.listen(local, (pipe) => accept(tapped(pipe))),
  };
  let answer: (opening) => void;
  const scope = { routingContext: 9, networkAppearance: 4 };
  const far = newStack(host, [link(transport, { role: 'listen', ...scope })], (each) => answer(each), {
    pointCode: 2,
    nodeId: 8,
  });
  const near = newStack(host, [
    link(transport, { ...scope, aspId: 5, trafficMode: 'loadshare', heartbeatMs: 600_000 }),
  ]);
  await far.start();
  await near.start();
  await host.clock.advance();
  const exchange = async (operation, options, answering, argument = SAMPLES[operation].argument) => {
    const first = frames.length;
    answer = answering;
    const { context } = OPERATIONS[operation];
    const to = context === 'capGsmSsfToGsmScf' ? { ...PEER, ssn: 146 } : PEER;
    ask(near, context, operation, argument, { to, ...SAMPLES[operation].options, ...options });
    await host.clock.advance();
    return frames.slice(first);
  };
  return { host, frames, near, exchange };
}

const replyWith =
  (answer) =>
  ({ dialogue, components: [invoke] }) => {
    dialogue.invocations.add({ operation: invoke.operation, invoke, ...answer });
    dialogue.end();
  };

/** Each case is a name, a message and the fields that tshark must find in it. */
function judge(cases, options = []) {
  const names = [...new Set(cases.flatMap(([, , fields]) => Object.keys(fields ?? {})))];
  const packets = dissect(
    'm3ua',
    cases.map(([, frame]) => frame),
    names,
    options,
  );
  cases.forEach(([name, , expected = {}], index) => {
    const { fields, complaints } = packets[index];
    const found = Object.fromEntries(Object.keys(expected).map((field) => [field, fields[field]]));
    expect.soft({ complaints, ...found }, name).toEqual({ complaints: [], ...expected });
  });
}

withTshark(
  'tshark reads every operation and result, in every version',
  async () => {
    const { exchange } = await twoStacks();
    const cases = [];
    for (const operation of OPERATION_NAMES) {
      const { result, asked, answered } = SAMPLES[operation];
      const { context, code, oldCodes } = OPERATIONS[operation];
      const isCap = context === 'capGsmSsfToGsmScf';
      for (const version of [1, 2, 3, 4].filter((each) => findContext(context, each)?.version === each)) {
        if (operation === 'informServiceCentre' && version === 1) continue;
        const [begin, end] = await exchange(operation, { version }, replyWith({ type: 'result', result }));
        const isNewest = isCap || version === findContext(context).version;
        const name = `${operation} v${version}`;
        const older = { 'gsm_old.localValue': [String(oldCodes?.[version] ?? code)] };
        if (operation.endsWith('ForwardSM')) older['gsm_sms.sms_text'] = ['Hi'];
        cases.push([name, begin, isNewest ? asked : older], [`${name} result`, end, isNewest ? answered : {}]);
      }
    }
    judge(cases);
  },
  60_000,
);

withTshark(
  'tshark reads every error, in every version',
  async () => {
    const { exchange } = await twoStacks();
    const cases = [];
    const details = {
      cause: 'scCongestion',
      absentSubscriberDiagnosticSM: 2,
      networkResource: 'vmsc',
      callBarringCause: 'operatorBarring',
    };
    for (const version of [1, 2, 3]) {
      const expected = {
        smDeliveryFailure: version > 1 ? { 'gsm_map.er.sm_EnumeratedDeliveryFailureCause': ['4'] } : undefined,
        absentSubscriberSM:
          version === 3 ? { 'gsm_map.er.absentSubscriberDiagnosticSM': ['2'] } : { 'gsm_old.localValue': ['27'] },
        systemFailure: { 'gsm_map.er.networkResource': ['5'] },
        callBarred: { 'gsm_map.er.callBarringCause': ['1'] },
        subscriberBusyForMTSMS: { 'gsm_old.localValue': [version === 1 ? '34' : '31'] },
      };
      for (const name of MAP_ERROR_NAMES) {
        const [, end] = await exchange(
          'mtForwardSM',
          { version },
          replyWith({ type: 'error', error: { name, ...details } }),
        );
        cases.push([`${name} v${version}`, end, expected[name]]);
      }
    }
    judge(cases);
  },
  60_000,
);

withTshark(
  'tshark reads link management, addresses, handshakes, segments, refusals and aborts',
  async () => {
    const { host, frames, near, exchange } = await twoStacks();
    const kind = (messageClass, type, more = {}) => ({
      'm3ua.message_class': [`${messageClass}`],
      'm3ua.message_type': [`${type}`],
      ...more,
    });
    const [up, upAck, active, activeAck, notify] = frames;
    const long = {
      ...SAMPLES.mtForwardSM.argument,
      smRpUi: Buffer.concat([DELIVER.subarray(0, 10), hex('04 03101021000000 8c'), Buffer.alloc(140, 65)]),
      extensionContainer: hex(`a046${'3005 06032a0304'.repeat(10)}`),
    };
    const accept = ({ dialogue }) => dialogue.send();
    const [empty, accepted, firstSegment, lastSegment] = await exchange('mtForwardSM', {}, accept, long);
    const [, refusal] = await exchange('readyForSM', { negotiate: false }, ({ dialogue }) => dialogue.refuse(2));
    const [addressed, abort] = await exchange(
      'readyForSM',
      { from: { ri: 'pcssn', pc: 1234, ssn: 147 } },
      ({ dialogue }) => dialogue.abort(),
    );
    const titles = [];
    for (const gti of [1, 2, 3])
      titles.push((await exchange('readyForSM', { to: { ...PEER, digits: '4477', gti, tt: 9 } }, accept))[0]);
    await host.clock.advance(600_000);
    const [beat, beatAck] = frames.slice(-2);
    await host.clock.settle(near.stop());
    judge([
      ['ASPUP', up, kind(3, 1, { 'm3ua.asp_identifier': ['5'] })],
      ['ASPUP ACK', upAck, kind(3, 4)],
      ['ASPAC', active, kind(4, 1, { 'm3ua.traffic_mode_type': ['2'], 'm3ua.routing_context': ['9'] })],
      ['ASPAC ACK', activeAck, kind(4, 3, { 'm3ua.routing_context': ['9'] })],
      ['NTFY', notify, kind(0, 1, { 'm3ua.status_info': ['3'] })],
      ['BEAT', beat, kind(3, 3)],
      ['BEAT ACK', beatAck, kind(3, 6)],
      ['ASPDN', frames.find((frame) => frame.readUInt16BE(2) === Kind.ASPDN), kind(3, 2)],
      [
        'empty TC-BEGIN',
        empty,
        {
          'm3ua.network_appearance': ['4'],
          'm3ua.protocol_data_opc': ['1'],
          'm3ua.protocol_data_dpc': ['2'],
          'm3ua.protocol_data_ni': ['2'],
          'sccp.called.digits': ['44770090010'],
          'sccp.calling.digits': ['447700900147'],
          'sccp.called.nai': ['0x04'],
          'tcap.application_context_name': ['0.4.0.0.1.0.25.3'],
          'tcap.components': [],
        },
      ],
      ['its TC-CONTINUE', accepted, { 'tcap.result': ['0'], 'tcap.continue_element': ['1'] }],
      ['first segment', firstSegment, { 'sccp.message_type': ['0x11'], 'sccp.segmentation.remaining': ['0x01'] }],
      ['last segment', lastSegment, { 'gsm_old.localValue': ['44'], 'gsm_sms.tp.user_data_length': ['140'] }],
      [
        'refusal',
        refusal,
        {
          'tcap.result': ['1'],
          'tcap.dialogue_service_user': ['2'],
          'tcap.application_context_name': ['0.4.0.0.1.0.24.2'],
        },
      ],
      [
        'point code',
        addressed,
        { 'sccp.calling.pc': ['1234'], 'sccp.calling.ssn': ['147'], 'sccp.calling.ri': ['0x01'] },
      ],
      ['user abort', abort, { 'tcap.abort_source': ['0'], 'gsm_map.dialogue.map_UserAbortChoice': ['0'] }],
      ...titles.map((frame, index) => [
        `global title ${index + 1}`,
        frame,
        { 'sccp.called.gti': [`0x0${index + 1}`], 'sccp.called.digits': ['4477'] },
      ]),
    ]);
  },
  60_000,
);

withTshark(
  'tshark reads the answers to bad input',
  async () => {
    const { peer, wait } = await stackAndPeer({}, { subsystems: [8] });
    const answerTo = async (sending) => {
      await sending;
      return peer.history.at(-1);
    };
    const tcap = (text) => answerTo(peer.sendSccp({ data: hex(text) }));
    const stray = { called: { ri: 'pcssn', ssn: 9 }, data: hex('6203 480101'), returnOnError: true };
    const management = { ri: 'pcssn', ssn: 1 };
    judge([
      ['ERR', await answerTo(peer.send(encodeM3ua(0x901))), { 'm3ua.error_code': ['3'] }],
      ['P-abort', await tcap('6509 480101 490400000001'), { 'tcap.p_abortCause': ['1'], 'tcap.dtid': ['01'] }],
      ['provider abort', await tcap('6207 480101 6b020500'), { 'tcap.abort_source': ['1'] }],
      [
        'reject',
        await tcap('620f 480101 6c0a a108 020105 02012d 3000'),
        { 'gsm_old.invokeProblem': ['2'], 'gsm_old.derivable': ['5'] },
      ],
      ['UDTS', await answerTo(peer.sendSccp(stray)), { 'sccp.message_type': ['0x0a'], 'sccp.return_cause': ['0x04'] }],
      ['XUDTS', await answerTo(peer.sendSccp({ ...stray, type: 'XUDT' })), { 'sccp.message_type': ['0x12'] }],
      [
        'SSA',
        await answerTo(peer.sendSccp({ called: management, calling: management, data: hex('03 08 0100 00') })),
        { 'sccpmg.message_type': ['0x01'], 'sccpmg.ssn': ['8'] },
      ],
      [
        'DAUD',
        await answerTo(peer.send(encodeM3ua(Kind.DUNA, { affectedPointCode: 5 })).then(() => wait(30_000))),
        { 'm3ua.affected_point_code_pc': ['5'] },
      ],
    ]);
  },
  60_000,
);
