import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workerConfig } from '../../../runtime/cluster/worker-config.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { Namespace, SIGNALBOX, until } from '../../support/namespace.ts';
import { projectFolder, rejectingScript, signalbox } from '../../support/project-folder.ts';
import { testWith } from '../../support/system-tools.ts';

test('each worker is a node with ports and names of its own', async () => {
  const file = {
    node: { name: 'leeds', id: 8 },
    sip: { listen: ['udp://127.0.0.1:5060', 'tcp://[::1]:5061'] },
    ss7: {
      pointCode: 1,
      links: [
        { listen: 'tcp://127.0.0.1', pointCode: 2 },
        { connect: 'tcp://127.0.0.1:2906', pointCode: 3, aspId: 5 },
      ],
    },
    diameter: {
      originRealm: 'example.net',
      originHost: 'gw.example.net',
      listen: ['tcp://127.0.0.1'],
      peers: [{ address: 'tcp://127.0.0.1:3869' }],
    },
  };
  const { config } = (await loadProject(projectFolder({ 'signalbox.yaml': JSON.stringify(file) }))).setup;
  expect(workerConfig(config, 2)).toMatchObject({
    node: { name: 'leeds-2', id: 10 },
    admin: { listen: '127.0.0.1:8280' },
    sections: {
      sip: { listen: ['udp://127.0.0.1:5260', 'tcp://[::1]:5261'] },
      ss7: { links: [{ listen: 'tcp://127.0.0.1:3105' }, { connect: 'tcp://127.0.0.1:2906', aspId: 7 }] },
      diameter: { originHost: 'gw-2.example.net', listen: ['tcp://127.0.0.1:4068'] },
    },
  });
  expect(() => workerConfig({ ...config, node: { name: 'leeds', id: 255 } }, 1)).toThrow('node.id 256');
});

test('a wrong number of workers is wrong usage', async () => {
  for (const words of [['0'], ['many'], ['2', '--lab']])
    expect((await signalbox('serve', '--workers', ...words)).status).toBe(2);
});

testWith('network namespaces', 'nsenter', 'curl')(
  'workers run one revision, outlive the death of one, and stop together',
  () =>
    Namespace.run(async (namespace) => {
      namespace.write({ 'signalbox.yaml': 'node: { name: leeds }\n', 'main.featurescript': rejectingScript(603) });
      const gateway = namespace.start(...SIGNALBOX, 'serve', '--workers', '2');
      const statusAt = (port) =>
        JSON.parse(namespace.exec('curl', '-s', '--noproxy', '*', `http://127.0.0.1:${port}/api/status`));
      const logged = (count, pattern) => until(`${pattern}`, () => gateway.output.match(pattern)?.length === count);
      await gateway.printed(/all workers are ready/);
      await Promise.all([5060, 5160].map((port) => namespace.listening(port)));

      namespace.write({ 'main.featurescript': rejectingScript(486) });
      await logged(2, /revision loaded/g);
      expect(statusAt(8180)).toMatchObject({ node: 'leeds-1', revision: statusAt(8080).revision });

      const { pid } = gateway.child;
      const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ');
      process.kill(Number(children.at(-1)), 'SIGKILL');
      await logged(3, /"msg":"ready"/g);
      expect(statusAt(8180).revision).toBe(statusAt(8080).revision);

      gateway.child.kill('SIGTERM');
      expect(await gateway.exited).toBe(0);
      expect(gateway.output.match(/"msg":"stopped"/g)).toHaveLength(2);
    }),
  180_000,
);
