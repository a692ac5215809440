import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { Program, SIGNALBOX, until } from '../../support/namespace.ts';
import { projectFolder, rejectingScript, signalbox, writeFiles } from '../../support/project-folder.ts';
import { freeUdpPort, UdpPhone } from '../../support/udp-phone.ts';

const PLUGIN = `
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineFeature } from 'signalbox';

export const Careless = defineFeature({
  name: 'Careless',
  summary: 'Leaves errors lying about.',
  run() {
    Promise.reject(new Error('stray rejection'));
    setTimeout(() => { throw new Error('stray exception'); });
  },
});

export const Wait = defineFeature({
  name: 'Wait',
  summary: 'Holds the session until the test lets it go.',
  timeoutMs: 60_000,
  async run({ log }) {
    log.info({}, 'waiting');
    while (!existsSync(new URL('go', import.meta.url))) await sleep(10);
  },
});`;

const running = (feature, status) => rejectingScript(status).replace('run', `run ${feature} run`);

test('serve outlives careless plugins, reloads on SIGHUP and drains on SIGTERM', async () => {
  const port = await freeUdpPort();
  const folder = projectFolder({
    'signalbox.yaml': `sip: {listen: ["udp://127.0.0.1:${port}"]}\nadmin: {listen: "127.0.0.1:0"}\nplugins: [./plugin.ts]`,
    'plugin.ts': PLUGIN,
    'main.featurescript': running('Careless', 603),
  });
  const gateway = new Program(
    spawn(SIGNALBOX[0], [...SIGNALBOX.slice(1), 'serve', folder, '--no-watch'], { detached: true }),
  );
  const phone = await UdpPhone.open(port);
  onTestFinished(() => Promise.all([gateway.stop(), phone.close()]));
  await gateway.printed(/"msg":"ready"/);
  const { admin } = JSON.parse(gateway.output.split('\n').find((line) => line.includes('"ready"')));

  expect(await phone.message()).toBe(603);
  await gateway.printed(/stray rejection/);
  expect(await phone.message()).toBe(603);

  writeFiles(folder, { 'main.featurescript': running('Wait', 486) });
  gateway.child.kill('SIGHUP');
  await gateway.printed(/revision loaded/);
  const inProgress = phone.message();
  await gateway.printed(/waiting/);

  gateway.child.kill('SIGTERM');
  await until('draining', async () => (await fetch(`${admin}/readyz`)).status === 503);
  expect(await phone.message()).toBe(503);
  writeFiles(folder, { go: '' });
  expect([await inProgress, await gateway.exited]).toEqual([486, 0]);
});

test('serve does not start on a project with errors', async () => {
  const folder = projectFolder({ 'main.featurescript': rejectingScript('many') });
  expect(await signalbox('serve', folder)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('main.featurescript:3:'),
  });
});
