import { setTimeout as sleep } from 'node:timers/promises';
import { systemHost } from '../../runtime/host/system/system-host.ts';
import { sctpTransport } from '../../runtime/protocols/ss7/transport/sctp.ts';
import { tcpTransport } from '../../runtime/protocols/ss7/transport/tcp.ts';
import { link, newStack, PEER } from '../runtime/protocols/ss7/network.ts';
import { SAMPLES } from '../runtime/protocols/ss7/samples.ts';

const IN_FLIGHT = 100;
const DIALOGUES = 30_000;

function acknowledge({ dialogue, components: [invoke] }) {
  dialogue.invocations.add({ type: 'result', operation: invoke.operation, invoke, result: {} });
  dialogue.end();
}

function submit(stack, count: number) {
  return new Promise<void>((resolve, reject) => {
    let [begun, ended] = [0, 0];
    const user = {
      indicate({ components: [outcome] }) {
        if (outcome.type !== 'result') reject(new Error(outcome.detail));
        else if (++ended === count) resolve();
        else if (begun < count) begin();
      },
    };
    const begin = () => {
      const dialogue = stack.open('shortMsgMORelay', { to: PEER });
      begun++;
      dialogue.user = user;
      dialogue.invocations.add({ type: 'invoke', operation: 'moForwardSM', argument: SAMPLES.moForwardSM.argument });
      dialogue.send();
    };
    while (begun < IN_FLIGHT) begin();
  });
}

/** Both ends run in this process, so a gateway, which is one end, spends about half of this. */
async function measure(name: string, transport) {
  const centre = newStack(systemHost, [link(transport, { role: 'listen', port: 0 })], acknowledge);
  await centre.start();
  const gateway = newStack(systemHost, [link(transport, { port: centre.point.links[0].endpoint.port })]);
  await gateway.start();
  while (!gateway.point.links[0].active) await sleep(10);
  await submit(gateway, DIALOGUES / 2);
  const before = process.cpuUsage();
  await submit(gateway, DIALOGUES);
  const { user, system } = process.cpuUsage(before);
  await gateway.stop();
  await centre.stop();
  return { name: `CPU for both ends of a MAP submission over ${name}`, value: (user + system) / DIALOGUES, unit: 'µs' };
}

export default async () => {
  const { network } = systemHost;
  const probe = await network.bindDatagram({ address: '127.0.0.1', port: 0 }, () => {});
  await probe.close();
  const sctp = sctpTransport(systemHost, { bind: network.bindDatagram, udpPort: probe.local.port });
  return [await measure('TCP', tcpTransport(network)), await measure('SCTP in UDP', sctp)];
};
