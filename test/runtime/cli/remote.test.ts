import { expect, test } from 'vitest';
import {
  ANY_PORT,
  projectFolder,
  rejectingScript,
  scratchFolder,
  serveFolder,
  signalbox,
  writeFiles,
} from '../../support/project-folder.ts';

const MAIN = 'main.featurescript';

async function serve() {
  const served = await serveFolder(projectFolder({ 'signalbox.yaml': `${ANY_PORT}  token: secret\n` }), {
    watch: false,
  });
  return { ...served, remote: (...argv) => signalbox(...argv, '--url', served.adminUrl, '--token', 'secret') };
}

test('deploy, status and rollback drive a gateway', async () => {
  const { remote, live } = await serve();
  const first = live.current.revision;
  const checkout = projectFolder({ [MAIN]: rejectingScript(486) });
  expect((await remote('deploy', checkout, '--dry-run')).stdout).toContain(
    '@@ -3,1 +3,1 @@\n-        run SipReject status 603\n+        run SipReject status 486',
  );
  expect(live.current.revision).toBe(first);

  expect((await remote('deploy', checkout, '-m', 'say busy')).stdout).toBe(
    `Deployed revision ${live.current.revision}: 1 file changed.\n`,
  );
  expect(live.current.files[MAIN]).toBe(rejectingScript(486));
  expect((await remote('deploy', checkout)).stdout).toMatch(/^Nothing to deploy/);
  expect((await remote('status')).stdout).toMatch(
    new RegExp(`^History +${live.current.revision} .* deploy: say busy$`, 'm'),
  );
  expect((await remote('rollback')).stdout).toBe(`Rolled back to revision ${first}: 1 file changed.\n`);
  expect(JSON.parse((await remote('status', '--format', 'json')).stdout)).toMatchObject({
    revision: first,
    unready: [],
  });
});

test('two people cannot overwrite each other', async () => {
  const { remote, live } = await serve();
  const [one, other] = [486, 480].map((status) => projectFolder({ [MAIN]: rejectingScript(status) }));
  expect((await remote('deploy', one)).status).toBe(0);

  const refused = await remote('deploy', other);
  expect(refused).toMatchObject({ status: 1, stdout: expect.stringContaining('-        run SipReject status 486') });
  expect(live.current.files[MAIN]).toBe(rejectingScript(486));
  expect((await remote('deploy', other, '--base', /--base (\w+)/.exec(refused.stderr)[1])).status).toBe(0);

  writeFiles(other, { [MAIN]: rejectingScript(404) });
  expect((await remote('deploy', other)).status).toBe(0);
  expect((await remote('deploy', one)).status).toBe(1);
  expect((await remote('deploy', one, '--force')).status).toBe(0);
});

test('rollback overwrites work on disk only when forced', async () => {
  const { remote, folder } = await serve();
  await remote('deploy', projectFolder({ [MAIN]: rejectingScript(486) }));
  writeFiles(folder, { [MAIN]: rejectingScript('unfinished') });
  expect((await remote('rollback')).stderr).toContain(`never went live (${MAIN}); --force`);
  expect((await remote('rollback', '--force')).status).toBe(0);
});

test('each way to fail gets its cause', async () => {
  const { remote, adminUrl } = await serve();
  const broken = projectFolder({ [MAIN]: rejectingScript('many') });
  expect(await remote('deploy', broken)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${broken}/${MAIN}:3:`),
  });
  expect((await remote('deploy', scratchFolder())).stderr).toMatch(/^error: there is no .*signalbox.yaml\n$/);
  expect((await remote('rollback', 'abc123')).stderr).toBe('error: the history has no revision abc123\n');
  expect((await signalbox('status', '--url', adminUrl)).stderr).toContain('needs a token');
  expect((await signalbox('status', '--url', adminUrl, '--token', 'wrong')).stderr).toBe(
    'error: the token is not valid\n',
  );
});

test("without --url, the address and token are those in the project's signalbox.yaml", async () => {
  const { adminUrl } = await serve();
  const yaml = `platform: \${NOT_SET_HERE}\nadmin:\n  listen: ${new URL(adminUrl).host}\n  token: secret\n`;
  expect((await signalbox('status', projectFolder({ 'signalbox.yaml': yaml }))).stdout).toMatch(/^State +ready$/m);
});
