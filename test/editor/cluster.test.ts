import { expect, onTestFinished } from 'vitest';
import { startNode } from '../../runtime/cli/serve/start-node.ts';
import { silentLogger } from '../../runtime/host/logger.ts';
import { loadProject } from '../../runtime/project/load-project.ts';
import { signalbox } from '../support/project-folder.ts';
import { testWith } from '../support/system-tools.ts';
import { gatewayFile, launchChromium, openEditor, relayFolder } from './browser.ts';

testWith('chromium')(
  'the editor shows who runs what, and promotes a canary',
  async () => {
    const project = await loadProject(relayFolder({ 'signalbox.yaml': `${gatewayFile()}node: { name: leeds }\n` }));
    const nodes = [];
    for (const index of [0, 1]) {
      nodes.push(await startNode(project, { log: silentLogger, watch: false, worker: { index, isRestart: false } }));
      onTestFinished(nodes[index].stop);
    }
    await signalbox('deploy', relayFolder({ 'lists/barred.csv': '09\n' }), '--canary', '5', '--url', nodes[0].adminUrl);
    const { revision } = nodes[0].live.canaries.status();

    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const { page, see, tab, button } = await openEditor(browser, nodes[1].adminUrl);
    await see(`The canary ${revision} runs for 5% of subscribers`);
    await tab('Nodes');
    await see(revision, page.getByRole('row', { name: /leeds-0/ }));
    await button('Promote').click();
    await button('Promote to everyone').click();
    await expect
      .poll(() => nodes.map(({ live }) => live.current.revision), { timeout: 30_000 })
      .toEqual([revision, revision]);
  },
  180_000,
);
