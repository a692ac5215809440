import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runTrial } from '../../../runtime/admin/trial.ts';
import { until } from '../../support/namespace.ts';
import { ANY_PORT, projectFolder, rejectingScript, serveFolder } from '../../support/project-folder.ts';

const TEST = `tests:
  - name: refused
    peers: { alice: { number: +447700900001 } }
    steps: [{ alice sends MESSAGE: { to: +447700900002 } }, alice receives 486]
`;
const RUNAWAYS = {
  'signalbox.yaml': `${ANY_PORT}plugins: [./runaways.ts]\n`,
  'a.test.yaml': TEST,
  'runaways.ts': `import { writeFileSync } from 'node:fs';
    import { defineFeature } from 'signalbox';
    export const Spin = defineFeature({ name: 'Spin', summary: 'Never returns.', run() {
      if (process.env.SPIN_MARKER) writeFileSync(process.env.SPIN_MARKER, '');
      for (;;);
    } });
    export const Hoard = defineFeature({
      name: 'Hoard', summary: 'Fills the heap.', run() { for (const all = []; ; ) all.push(new Array(1000).fill(all.length)); },
    });`,
};
const running = (feature) => ({
  changes: { 'main.featurescript': rejectingScript(603).replace('SipReject status 603', feature) },
});

test('a draft is tried with traces and coverage, and nothing is written or swapped in', async () => {
  const { api, folder } = await serveFolder(projectFolder());
  const { revision } = (await api('/api/status')).body;
  const { body } = await api('/api/try', {
    changes: { 'main.featurescript': rejectingScript(486), 'a.test.yaml': TEST },
  });
  expect(body.results.map(({ name, failure }) => [name, failure])).toEqual([['refused', undefined]]);
  expect(body.results[0].traces[0].steps).toContainEqual(
    expect.objectContaining({ name: 'SipReject', outcome: 'succeeded' }),
  );
  expect(body.coverage).toMatchObject([{ hits: 1, location: { line: 3 } }]);
  expect(readFileSync(join(folder, 'main.featurescript'), 'utf8')).toBe(rejectingScript(603));
  expect((await api('/api/status')).body.revision).toBe(revision);
  expect((await api('/api/traffic')).body).toMatchObject({ plans: [], features: [] });
});

test('one text meets the whole lab: submission, routing query and delivery', async () => {
  const request = {
    changes: {},
    message: { kind: 'text', from: '447700900001', to: '+447700900002', text: 'Costs $5' },
  };
  const { json } = await runTrial({ directory: resolve('scripts/sms-gateway'), request }, new AbortController().signal);
  const [{ failure, messages }] = JSON.parse(json).results;
  expect(failure).toBeUndefined();
  expect(messages.find(({ peer, name }) => peer === 'bob' && name === 'text').data.text).toBe('Costs $5');
});

test('a draft with errors, or with a file that is not for the editor, is refused', async () => {
  const { api } = await serveFolder(projectFolder());
  expect(await api('/api/try', running('Nonesuch'))).toMatchObject({
    status: 422,
    body: { diagnostics: [{ code: 'unknown-feature' }] },
  });
  for (const path of ['signalbox.yaml', 'plugin.ts', '../a.featurescript']) {
    expect(await api('/api/try', { changes: { [path]: '' } })).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining(path) },
    });
  }
});

test('the gateway answers while a draft spins, and the run ends when its caller goes away', async () => {
  const { api, adminUrl, folder } = await serveFolder(projectFolder(RUNAWAYS));
  const marker = join(folder, 'spinning');
  vi.stubEnv('SPIN_MARKER', marker);
  const caller = new AbortController();
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(running('Spin')),
  };
  const spinning = fetch(`${adminUrl}/api/try`, { ...request, signal: caller.signal });
  await until('the draft to spin', () => existsSync(marker));
  vi.unstubAllEnvs();
  expect((await api('/api/status')).status).toBe(200);
  caller.abort();
  await expect(spinning).rejects.toThrow('aborted');
  expect((await api('/api/try', running('SipReject status 486'))).body.results).toHaveLength(1);
});

test.each([
  ['Spin', { timeoutMs: 2000, memoryMb: 512 }, 'it took more than 2 s'],
  ['Hoard', { timeoutMs: 50_000, memoryMb: 96 }, 'it took more than 96 MB of memory'],
])('%s is stopped at its limit', async (feature, limits, why) => {
  const order = { directory: projectFolder(RUNAWAYS), request: running(feature) };
  expect(await runTrial(order, new AbortController().signal, limits)).toEqual({
    stopped: `the run was stopped: ${why}`,
  });
});
