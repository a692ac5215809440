import { Gateway } from '../../runtime/gateway/gateway.ts';
import { silentLogger } from '../../runtime/host/logger.ts';
import { VirtualHost } from '../../runtime/host/virtual/virtual-host.ts';
import { loadProject } from '../../runtime/project/load-project.ts';
import { Tracer } from '../../runtime/tracing/tracer.ts';
import { RawAgent } from '../support/raw-sip.ts';

const ROUNDS = 1000;
const BATCH = 20;
const GATEWAY = { address: '127.0.0.1', port: 5060 };

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * MESSAGEs through scripts/relay, without sockets, so that the kernel's share hides nothing. Each round times a batch
 * with and without the tracer, and the figure is the median of the rounds' ratios.
 */
export default async () => {
  const { directory, setup, compiled } = await loadProject('scripts/relay');
  const host = new VirtualHost();
  const options = { ...setup.config, directory, dataDirectory: undefined, plugins: setup.plugins, project: compiled };
  const gateway = await Gateway.start({ ...options, host, log: silentLogger });
  const { listeners } = gateway.engine;
  const tracer = new Tracer(gateway.engine);
  let answered = 0;
  const phone = new RawAgent('127.0.0.1:5080');
  const sender = await host.network.bindDatagram({ ...GATEWAY, port: 5080 }, () => answered++);
  const receiver = await host.network.bindDatagram({ ...GATEWAY, port: 5070 }, (bytes) =>
    receiver.send(Buffer.from(bytes.toString().replace(/^.*/, 'SIP/2.0 200 OK')), GATEWAY),
  );

  const batchMs = async (mode: string) => {
    const requests = Array.from({ length: BATCH }, () =>
      phone.request('MESSAGE', { 'Content-Type': 'text/plain' }, 'Hi'),
    );
    tracer.removeRules();
    if (listeners.includes(tracer)) listeners.splice(listeners.indexOf(tracer), 1);
    if (mode !== 'absent') listeners.push(tracer);
    if (mode === 'other') tracer.addRule({ number: '447700900999' });
    if (mode === 'all') tracer.addRule({});
    answered = 0;
    const start = performance.now();
    for (const { bytes } of requests) sender.send(bytes, GATEWAY);
    await host.clock.advance();
    const elapsed = performance.now() - start;
    if (answered !== BATCH) throw new Error(`${answered} of ${BATCH} messages were answered`);
    await host.clock.advance(70_000);
    return elapsed;
  };

  const costOf = async (mode: string) => {
    const ratios = [];
    for (let round = 0; round < ROUNDS; round++) {
      const times = {};
      for (const one of host.random.integer(2) ? ['absent', mode] : [mode, 'absent']) times[one] = await batchMs(one);
      ratios.push(times[mode] / times.absent);
    }
    return (median(ratios) - 1) * 100;
  };
  const [off, other, all] = [await costOf('off'), await costOf('other'), await costOf('all')];
  await host.clock.settle(gateway.stop());
  return [
    { name: 'cost of tracing while off, against no tracer', value: off, unit: '%', target: 'under 3' },
    { name: 'cost to other sessions of tracing one number', value: other, unit: '%' },
    { name: 'cost of tracing every session', value: all, unit: '%' },
  ];
};
