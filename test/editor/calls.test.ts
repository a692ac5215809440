import { cpSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { scratchFolder, writeFiles } from '../support/project-folder.ts';
import { testWith } from '../support/system-tools.ts';
import { launchChromium, openEditor, serveWithLab } from './browser.ts';

const SECTIONS = {
  sip: { listen: ['udp://127.0.0.1:0'] },
  subscribers: { source: 'files' },
  admin: { listen: '127.0.0.1:0' },
};

testWith('chromium')(
  "the lab's phones call through the VoLTE plans: answer, hold, resume, end, and a barred call",
  async () => {
    const folder = scratchFolder();
    cpSync('scripts/volte', folder, { recursive: true, filter: (path) => !/\/\.\w/.test(path) });
    writeFiles(folder, { 'signalbox.yaml': JSON.stringify(SECTIONS) });
    const [node, browser] = await Promise.all([serveWithLab(folder), launchChromium()]);
    onTestFinished(() => browser.close());
    const { page, tab, see } = await openEditor(browser, node.adminUrl);
    const phone = (name) => page.getByRole('region', { name: `Phone of ${name}` });
    const press = (name, button) => phone(name).getByRole('button', { name: button, exact: true }).click();

    await tab('Phones');
    await press('alice', 'Call bob');
    await press('bob', 'Answer');
    await press('bob', 'Hold');
    await see('holding', phone('bob'));
    await press('bob', 'Resume');
    await see('connected', phone('bob'));
    await press('alice', 'End');

    await phone('alice').getByRole('combobox').selectOption('carol');
    await press('bob', 'Call carol');
    await see('603', phone('bob'));
  },
  180_000,
);
