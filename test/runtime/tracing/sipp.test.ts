import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Namespace, SIGNALBOX } from '../../support/namespace.ts';
import { testWith } from '../../support/system-tools.ts';
import { dissectFile } from '../../support/tshark.ts';

testWith('sipp', 'tshark', 'network namespaces')(
  'a call traced from SIPp passes as a test, and fails at its line once the number is barred',
  () =>
    Namespace.run(async (network) => {
      const signalbox = async (...words) => {
        const program = network.start(...SIGNALBOX, ...words);
        return { status: await program.exited, output: program.output };
      };
      cpSync('scripts/relay', network.folder, { recursive: true, filter: (path) => !path.includes('.signalbox') });
      await network.start(...SIGNALBOX, 'serve').printed(/ready/);
      network.start('sipp', '-sn', 'uas', '-i', '127.0.0.1', '-p', '5070', '-nostdin');
      await network.listening(5070);
      const follower = network.start(...SIGNALBOX, 'trace', 'follow', '--number', '+447700900123');
      await follower.printed(/Tracing every session from or to 447700900123/);
      const call = ['-sn', 'uac', '-s', '447700900123', '-m', '1', '-d', '300', '-i', '127.0.0.1', '-p', '5080'];
      expect(await network.start('sipp', ...call, '-nostdin', '127.0.0.1:5060').exited).toBe(0);
      await follower.printed(/list "barred" → false {2}\(relay.featurescript:\d+\)[\s\S]*BYE/);
      await follower.stop('SIGINT');
      expect((await signalbox('trace', 'list')).output).toMatch(/INVITE sip:447700900123.*\nTracing is off/);

      await signalbox('trace', 'pcap', 'call.pcap');
      const packets = dissectFile(join(network.folder, 'call.pcap'), ['sip.Method']);
      expect(packets.flatMap(({ complaints }) => complaints)).toEqual([]);
      expect(packets.flatMap(({ fields }) => fields['sip.Method']).join()).toBe('INVITE,INVITE,ACK,ACK,BYE,BYE');

      const saved = await signalbox('trace', 'save', 'last', 'traced/call.test.yaml');
      expect(saved.output).toContain('447700000001 stands for 447700900123');
      const text = readFileSync(join(network.folder, 'traced/call.test.yaml'), 'utf8');
      expect(text).not.toContain('900123');
      await signalbox('trace', 'save', 'last', 'traced/real.test.yaml', '--keep-numbers');
      expect(await signalbox('test', 'traced')).toMatchObject({
        status: 0,
        output: expect.stringContaining('2 passed'),
      });

      const script = readFileSync(join(network.folder, 'relay.featurescript'), 'utf8');
      const barring = 'session.CalledNumber == "447700900123" or session.CalledNumber == "447700000001"';
      network.write({ 'relay.featurescript': script.replace('session.CalledNumber in list "barred"', barring) });
      const { status, output } = await signalbox('test', 'traced');
      const line = text.split('\n').findIndex((one) => one.includes('calledParty receives INVITE')) + 1;
      expect(status).toBe(1);
      expect(output).toContain(`traced/call.test.yaml:${line}:9: calledParty did not receive INVITE`);
      expect(output).toMatch(/runcritical SipReject status 603 reason "Barred" {2}\(relay.featurescript:\d+\)/);
      expect(output).toContain('2 failed');
    }),
  180_000,
);
