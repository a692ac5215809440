import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { runCli } from '../../../runtime/cli/program.ts';
import { startNode } from '../../../runtime/cli/serve/start-node.ts';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';

const cleanUps = [];
afterEach(async () => {
  vi.restoreAllMocks();
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function serve(labFile, lab = true) {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-lab-'));
  cleanUps.push(() => rmSync(folder, { recursive: true }));
  writeFileSync(
    join(folder, 'signalbox.yaml'),
    'sip: { listen: ["udp://127.0.0.1:0"] }\nadmin: { listen: "127.0.0.1:0" }',
  );
  writeFileSync(join(folder, 'lab.yaml'), labFile);
  const node = await startNode(await loadProject(folder), { log: silentLogger, watch: false, lab });
  cleanUps.push(node.stop);
  return async (words) => {
    let output = '';
    for (const stream of [process.stdout, process.stderr])
      vi.spyOn(stream, 'write').mockImplementation((text) => (output += text));
    await runCli([...words.split(' '), '--url', node.adminUrl]);
    vi.restoreAllMocks();
    return output;
  };
}

test('phones call and text each other through the gateway', async () => {
  const signalbox = await serve('peers: { dave: { number: +447700900004, on: { INVITE: 603 } } }');
  expect(await signalbox('lab text alice bob Grüße 👋')).toContain('bob received MESSAGE +447700900002: "Grüße 👋"');
  expect(await signalbox('lab call alice bob')).toContain('◀─ 180 Ringing');
  expect(await signalbox('lab answer bob')).toContain('ACK');
  expect(await signalbox('lab status')).toMatch(/alice .*state: "connected", with: "\+447700900002"/);
  expect(await signalbox('lab hangup bob')).toContain('200 OK (BYE)');
  expect(await signalbox('trace show last')).toContain('BYE');
  expect(await signalbox('lab call alice dave')).toContain('603 Decline');
  await signalbox('lab set dave on.INVITE=486');
  expect(await signalbox('lab send alice INVITE to=dave headers.Subject=Again')).toContain('486 Busy Here');
  await signalbox('lab off carol');
  expect(await signalbox('lab call alice carol')).toContain('480');

  expect(await signalbox('lab answer bob')).toBe('error: bob has no INVITE to answer\n');
  expect(await signalbox('lab call eve bob')).toContain('there is no peer "eve"');
  expect(await signalbox('lab set bob swichedOff=true')).toContain('did you mean "switchedOff"');
});

test('without a lab, the command says how to get one', async () => {
  expect(await (await serve('', false))('lab status')).toContain('signalbox serve --lab');
});

test('a mistake in lab.yaml is located', async () => {
  await expect(serve('peers:\n  dave: { numbr: 1 }')).rejects.toThrow(/^lab.yaml:2:11: unknown property "numbr"/);
});
