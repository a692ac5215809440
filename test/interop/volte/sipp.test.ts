import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { Namespace, SIGNALBOX, until } from '../../support/namespace.ts';
import { testWith } from '../../support/system-tools.ts';
import { resultOf, sipp } from '../sip/sipp.ts';
import { callee, caller, divertWhen, maybe, mediaServer, receive, rule, scenario, simservs } from './scenario.ts';

const CALLS = 5;
const answerAndEnd = [callee.answer, receive('ACK'), callee.hungUp];
const group = (...ports) => `<complete-flexible-alerting><operator-flexible-alerting-group authorized="true">
  <identity>tel:+447700900105</identity>
  <members>${ports.map((port) => `<member>sip:member@127.0.0.1:${port}</member>`).join('')}</members>
</operator-flexible-alerting-group></complete-flexible-alerting>`;

/** Each SIPp fails its call on any message that its list lacks. Parties are by port; 5071 is the media server. */
const FLOWS = {
  'a barred call, with an announcement': {
    number: '447700900102',
    services: rule('incoming-communication-barring', '', '<allow>false</allow>'),
    caller: [receive(183, 'P-Early-Media: sendonly'), receive(603), caller.ackRefusal('447700900102')],
    parties: { 5071: mediaServer('play=/provisioned/4') },
  },
  'a call diverted from a busy user': {
    number: '447700900103',
    services: divertWhen('<busy/>', 'sip:voicemail@127.0.0.1:5073'),
    caller: [receive(181), receive(200), caller.ack(), caller.bye()],
    parties: {
      5072: [receive('INVITE'), callee.refuse('486 Busy Here'), receive('ACK')],
      5073: [receive('INVITE', 'History-Info: .sip:voicemail@[0-9.:]*;cause=486.;index=1.1;mp=1'), answerAndEnd],
    },
  },
  'hold and resume': {
    number: '447700900104',
    services: '',
    caller: [
      [receive(200), caller.ack()],
      [caller.offer(2, 'sendonly'), maybe(100), receive(200, 'a=recvonly'), caller.ack(2)],
      [caller.offer(3, 'sendrecv'), maybe(100), receive(200, 'a=sendrecv'), caller.ack(3)],
      caller.bye(4),
    ],
    parties: {
      5072: [
        [receive('INVITE'), callee.answer, receive('ACK')],
        [receive('INVITE', 'a=sendonly'), callee.accept(2, 'recvonly'), receive('ACK')],
        [receive('INVITE', 'a=sendrecv'), callee.accept(3, 'sendrecv'), receive('ACK')],
        callee.hungUp,
      ],
    },
  },
  'parallel alerting, where two members answer at once': {
    number: '447700900105',
    services: group(5072, 5073),
    caller: [receive(200, 'P-Asserted-Identity: .tel:.447700900105'), caller.ack(), caller.bye()],
    parties: { 5072: [receive('INVITE'), answerAndEnd], 5073: [receive('INVITE'), answerAndEnd] },
  },
};

async function play(namespace, name, { number, caller: steps, parties }) {
  const start = (port, steps, ...options) => {
    namespace.write({ [`${port}.scenario`]: scenario(steps) });
    return namespace.start(...sipp(port, ['-sf', `${port}.scenario`, '-m', CALLS, '-timeout', 30, ...options]));
  };
  const others = Object.entries(parties).map(([port, steps]) => start(Number(port), steps));
  await Promise.all(Object.keys(parties).map((port) => namespace.listening(Number(port))));
  const invite = caller.invite(number, '127.0.0.1:5072');
  for (const party of [start(5080, [invite, maybe(100), steps], '127.0.0.1:5060'), ...others]) {
    expect(await resultOf(party), `${name}\n${party.output}`).toEqual({ successful: CALLS, failed: 0 });
  }
}

testWith('sipp', 'network namespaces')(
  `SIPp drives ${Object.keys(FLOWS).join('; ')}; and nothing is left`,
  () =>
    Namespace.run(async (namespace) => {
      cpSync('scripts/volte', namespace.folder, { recursive: true, filter: (path) => !/\/\.\w/.test(path) });
      const settings = {
        SipPlayAnnouncement: { mediaServer: 'sip:annc@127.0.0.1:5071' },
        MMTelICB: { playAnnouncement: true, announcementId: 4 },
      };
      namespace.write({
        ...Object.fromEntries(
          Object.values(FLOWS).map(({ number, services }) => [`subscribers/${number}.xml`, simservs(services)]),
        ),
        // Without a next hop, each request goes to the port in its URI.
        'signalbox.yaml': JSON.stringify({
          sip: { listen: ['udp://127.0.0.1:5060'], t1Ms: 200 },
          subscribers: { source: 'files' },
        }),
        'config/sipp.yaml': JSON.stringify({ settings: { 'signalbox::::': settings } }),
      });
      await namespace.start(...SIGNALBOX, 'serve').printed(/"ready"/);
      for (const [name, flow] of Object.entries(FLOWS)) await play(namespace, name, flow);

      const read = () =>
        namespace.exec(
          process.execPath,
          '-e',
          "fetch('http://127.0.0.1:8080/metrics').then((r) => r.text()).then(console.log)",
        );
      await until('the last transactions to time out', () => /^signalbox_sip_transactions 0$/m.test(read()));
      const metrics = read();
      // A session's timers end with it, and a transaction's with that.
      for (const gauge of ['sessions_active', 'sip_dialogs'])
        expect(metrics).toMatch(new RegExp(`^signalbox_${gauge}\\S* 0$`, 'm'));
      for (const counter of [
        'DetectSessionHold',
        'DetectSessionResume',
        'CFB',
        'AnnouncementCompleted',
        'RespondedUpstreamWithSuccess',
      ]) {
        expect(metrics).toMatch(new RegExp(`"${counter}"\\S* ${CALLS}$`, 'm'));
      }
    }),
  120_000,
);
