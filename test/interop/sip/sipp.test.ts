import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Namespace, SIGNALBOX, until } from '../../support/namespace.ts';
import { testWith } from '../../support/system-tools.ts';
import { dissectFile } from '../../support/tshark.ts';
import { startKamailio } from './kamailio.ts';
import { resultOf, sipp, TRAFFIC } from './sipp.ts';

const withSipp = (...more) => testWith('network namespaces', 'sipp', ...more);

const script = (mark) => `plan "::::" {
  at SipAccess_SubscriberCheck, SipTransaction_SubscriberCheck, SipMidSession_PartyRequest {
    run SipSetHeader name "X-Revision" value "${mark}"
  }
}`;

async function serve(namespace, { host = '127.0.0.1', transport = 'udp' } = {}) {
  namespace.write({
    'signalbox.yaml': `sip:\n  listen: ["${transport}://${host}:5060"]\n  nextHop: "sip:${host}:5070"\n`,
    'main.featurescript': script(0),
  });
  const gateway = namespace.start(...SIGNALBOX, 'serve');
  await namespace.listening(8080);
  return gateway;
}

async function startServer(namespace, kind, options = [], address?) {
  namespace.start(...sipp(5070, [...TRAFFIC[kind].server, ...options], address));
  await namespace.listening(5070);
}

const startClient = (namespace, kind, options, target = '127.0.0.1:5060', address?) =>
  namespace.start(
    ...sipp(5080, [...TRAFFIC[kind].client, target, '-s', '447700900123', '-timeout', 90, ...options], address),
  );

/** Gives a function that stops the capture, once `count` SIP messages hold `last`, and reads it. */
async function capture(namespace) {
  const tshark = namespace.start('tshark', '-n', '-l', '-P', '-i', 'lo', '-f', 'portrange 5060-5080', '-w', 'all.pcap');
  await tshark.printed(/Capture started/);
  return async (last, count, fields) => {
    await until('the capture', () => tshark.output.split(last).length > count);
    await tshark.stop('SIGINT');
    return dissectFile(join(namespace.folder, 'all.pcap'), fields, ['-Y', 'sip || _ws.malformed']);
  };
}

for (const kind of ['call', 'message']) {
  for (const [transport, options] of [
    ['udp', []],
    ['tcp', ['-t', 't1']],
  ]) {
    withSipp('tshark')(`SIPp's ${kind} passes over ${transport}, and tshark finds no fault in it`, () =>
      Namespace.run(async (namespace) => {
        const [read] = await Promise.all([
          capture(namespace),
          serve(namespace, { transport }),
          startServer(namespace, kind, options),
        ]);
        const client = startClient(namespace, kind, [...options, '-m', 20, '-r', 40]);
        expect(await resultOf(client)).toEqual({ successful: 20, failed: 0 });
        const packets = await read('200 OK', kind === 'call' ? 80 : 40, ['sip.Method']);
        const methods = new Set(packets.flatMap(({ fields }) => fields['sip.Method']));
        expect([...methods].sort()).toEqual(kind === 'call' ? ['ACK', 'BYE', 'INVITE'] : ['MESSAGE']);
        expect(packets.flatMap(({ complaints }) => complaints)).toEqual([]);
      }),
    );
  }

  withSipp('nft')(
    `SIPp's ${kind} passes with every tenth datagram lost`,
    () =>
      Namespace.run(async (namespace) => {
        await Promise.all([serve(namespace), startServer(namespace, kind, ['-d', 20_000])]);
        namespace.exec(
          'nft',
          'add table ip loss; add chain ip loss in { type filter hook input priority 0; };' +
            'add rule ip loss in meta l4proto udp numgen inc mod 10 == 0 counter drop',
        );
        const client = startClient(namespace, kind, ['-m', 100, '-r', 50, '-max_retrans', 10]);
        expect(await resultOf(client)).toEqual({ successful: 100, failed: 0 });
        expect(Number(/packets (\d+)/.exec(namespace.exec('nft', 'list ruleset'))[1])).toBeGreaterThanOrEqual(40);
      }),
    120_000,
  );

  withSipp('kamailio')(`SIPp's ${kind} passes through a Kamailio in front`, () =>
    Namespace.run(async (namespace) => {
      startKamailio(namespace, { port: 5062, nextHop: 'sip:127.0.0.1:5060' });
      await Promise.all([serve(namespace), startServer(namespace, kind), namespace.listening(5062)]);
      const client = startClient(namespace, kind, ['-m', 50, '-r', 100], '127.0.0.1:5062');
      expect(await resultOf(client)).toEqual({ successful: 50, failed: 0 });
    }),
  );
}

withSipp()("SIPp's call passes over IPv6", () =>
  Namespace.run(async (namespace) => {
    await Promise.all([serve(namespace, { host: '[::1]' }), startServer(namespace, 'call', [], '::1')]);
    const client = startClient(namespace, 'call', ['-m', 20, '-r', 100], '[::1]:5060', '::1');
    expect(await resultOf(client)).toEqual({ successful: 20, failed: 0 });
  }),
);

withSipp('tshark')(
  '50 reloads under load, a third of them broken, fail no call, and each call keeps its revision',
  () =>
    Namespace.run(async (namespace) => {
      const [read, gateway] = await Promise.all([capture(namespace), serve(namespace), startServer(namespace, 'call')]);
      const client = startClient(namespace, 'call', ['-r', 50, '-d', 1000, '-l', 1000]);
      for (let edit = 1; edit <= 50; edit++) {
        const isBroken = edit % 3 === 0;
        const logged = gateway.output.length;
        namespace.write({ 'draft.tmp': isBroken ? script(edit).replace('run SipSet', 'run SipSat') : script(edit) });
        renameSync(join(namespace.folder, 'draft.tmp'), join(namespace.folder, 'main.featurescript'));
        await until(`reload ${edit}`, () =>
          (isBroken ? /revision refused/ : /revision loaded/).test(gateway.output.slice(logged)),
        );
      }
      // SIPp lets the calls that are up finish.
      client.child.kill('SIGUSR1');
      const { successful, failed } = await resultOf(client);
      expect(failed).toBe(0);

      const marksByCall = new Map();
      for (const { fields } of await read('200 OK', successful * 4, ['sip.Call-ID', 'sip.msg_hdr'])) {
        const [call] = fields['sip.Call-ID'];
        const mark = /X-Revision: (\d+)/.exec(fields['sip.msg_hdr'][0])?.[1];
        if (mark) marksByCall.set(call, [...(marksByCall.get(call) ?? []), Number(mark)]);
      }
      const calls = [...marksByCall.values()];
      expect(calls).toHaveLength(successful);
      expect(calls.filter((marks) => marks.length < 2 || new Set(marks).size > 1)).toEqual([]);
      const revisions = [...new Set(calls.flat())];
      expect(revisions.length).toBeGreaterThan(20);
      expect(revisions.filter((edit) => edit > 0 && edit % 3 === 0)).toEqual([]);
    }),
  120_000,
);
