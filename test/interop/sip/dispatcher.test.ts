import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { packagePath } from '../../../runtime/project/installation.ts';
import { Namespace, SIGNALBOX } from '../../support/namespace.ts';
import { testWith } from '../../support/system-tools.ts';

const scenario = (name) => ['-sf', fileURLToPath(new URL(`scenarios/${name}.xml`, import.meta.url))];
const SIPP = ['sipp', '-i', '127.0.0.1', '-nostdin'];

testWith(
  'kamailio',
  'sipp',
  'curl',
  'nsenter',
  'network namespaces',
)(
  "the operations page's Kamailio spreads messages over two nodes, and loses none when one is killed",
  () =>
    Namespace.run(async (namespace) => {
      namespace.write({
        'kamailio.cfg': readFileSync(packagePath('docs/operations/kamailio.cfg'), 'utf8'),
        'dispatcher.list': '1 sip:127.0.0.1:5060\n1 sip:127.0.0.1:5160\n',
      });
      const nodes = [0, 1].map((id) => {
        const sip = { listen: [`udp://127.0.0.1:5${id}60`], nextHop: 'sip:127.0.0.1:5070' };
        const file = JSON.stringify({
          sip,
          admin: { listen: `127.0.0.1:8${id}80` },
          limits: { overloadAfterMs: 60_000 },
        });
        namespace.write({ [`${id}/signalbox.yaml`]: file, [`${id}/main.featurescript`]: 'plan "::::" {}\n' });
        return namespace.start(...SIGNALBOX, 'serve', `${id}`);
      });
      await Promise.all(nodes.map((node) => node.printed(/"ready"/)));
      namespace.start(...SIPP, ...scenario('message-receiver'), '-p', '5070');
      namespace.start(
        'kamailio',
        '-f',
        `${namespace.folder}/kamailio.cfg`,
        '-DD',
        '-E',
        '-Y',
        namespace.folder,
        '-w',
        namespace.folder,
      );
      await Promise.all([5050, 5070].map((port) => namespace.listening(port)));

      const sendForty = async () => {
        const sender = namespace.start(
          ...SIPP,
          ...scenario('message-sender'),
          '-p',
          '5080',
          '-m',
          '40',
          '-r',
          '20',
          '127.0.0.1:5050',
        );
        expect(await sender.exited, sender.output).toBe(0);
      };
      await sendForty();
      for (const port of [8080, 8180]) {
        expect(namespace.exec('curl', '-s', '--noproxy', '*', `http://127.0.0.1:${port}/metrics`)).toMatch(
          /^signalbox_sessions_total\S* [1-9]/m,
        );
      }
      await nodes[1].stop('SIGKILL');
      await sendForty();
    }),
  180_000,
);
