import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { startNode } from '../../runtime/cli/serve/start-node.ts';
import { silentLogger } from '../../runtime/host/logger.ts';
import { packagePath } from '../../runtime/project/installation.ts';
import { loadProject } from '../../runtime/project/load-project.ts';
import { ANY_PORT, projectFolder } from '../support/project-folder.ts';
import { testWith } from '../support/system-tools.ts';

const pathOf = (name) => packagePath('docs', name);
const read = (name) => readFileSync(pathOf(name), 'utf8');

const EVERY_SUBSYSTEM = `${ANY_PORT}
ss7: { pointCode: 1, links: [{ listen: "tcp://127.0.0.1:0", pointCode: 2 }] }
diameter: { originRealm: example.net, listen: ["tcp://127.0.0.1:0"], peers: [{ host: ocs.example.net }] }
charging: { realm: ocs.example.net }
accounting: { realm: cdf.example.net }
`;

test('the alerts, the dashboard and the operations page name only metrics that a gateway has', async () => {
  const project = await loadProject(projectFolder({ 'signalbox.yaml': EVERY_SUBSYSTEM }));
  expect(project.diagnostics).toEqual([]);
  const node = await startNode(project, { log: silentLogger, watch: false, worker: { index: 0, isRestart: false } });
  onTestFinished(node.stop);
  const exposed = (await (await fetch(`${node.adminUrl}/metrics`)).text()).match(/(?<=^# TYPE )\w+/gm);

  const alerts = parse(read('operations/alerts.yaml')).groups.flatMap(({ rules }) => rules);
  const targets = JSON.parse(read('operations/grafana-dashboard.json')).panels.flatMap((panel) => panel.targets);
  const texts = [...[...alerts, ...targets].map(({ expr }) => expr), read('operations.md')];
  const named = new Set(texts.join('\n').match(/\b(signalbox|process|nodejs)_\w+/g));
  expect(named.size).toBeGreaterThan(25);
  expect([...named].filter((name) => !exposed.includes(name))).toEqual([]);
});

testWith('systemd-analyze')('systemd finds no fault in the unit', () => {
  const command = ['-c', 'systemd-analyze verify "$0" 2>&1', pathOf('operations/signalbox.service')];
  expect(execFileSync('sh', command, { encoding: 'utf8' })).not.toContain('signalbox.service');
});
