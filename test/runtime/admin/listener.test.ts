import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { Guard } from '../../../runtime/admin/guard.ts';
import { ANY_PORT, projectFolder, rejectingScript, serveFolder } from '../../support/project-folder.ts';
import { testWith } from '../../support/system-tools.ts';

const TOKENS = `  tokens:
    - { name: dashboard, token: reading }
    - { name: pipeline, token: deploying, access: deploy }
`;

const serve = (admin = '') => serveFolder(projectFolder({ 'signalbox.yaml': ANY_PORT + admin }), { watch: false });

/** Unlike `fetch`, this sends whichever headers it is given. */
function send(url, options = {}, body = '') {
  return new Promise((resolve, reject) => {
    const request = (url.startsWith('https') ? https : http).request(
      url,
      { agent: false, ...options },
      async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    );
    request.on('error', reject).end(body);
  });
}

test('health, readiness and metrics follow the gateway', async () => {
  const { api, adminUrl, gateway } = await serve();
  expect([(await api('/healthz')).status, (await api('/readyz')).status]).toEqual([200, 200]);
  gateway.metrics.push({ name: 'odd_total', type: 'counter', help: 'Odd.', read: () => [[{ peer: 'a"\n' }, 2]] });
  const { body, headers } = await send(`${adminUrl}/metrics`);
  expect(headers['content-type']).toContain('text/plain; version=0.0.4');
  expect(body.split('\n')).toEqual(
    expect.arrayContaining([
      'signalbox_sessions_active 0',
      `signalbox_revision_info{revision="${gateway.engine.revision.id}"} 1`,
      'signalbox_odd_total{peer="a\\"\\n"} 2',
      '# TYPE process_resident_memory_bytes gauge',
    ]),
  );
  gateway.engine.refusal = 'draining';
  expect(await api('/readyz')).toMatchObject({ status: 503, body: { reasons: ['the gateway is draining'] } });
  expect((await api('/healthz')).status).toBe(200);
});

test('with tokens, every route of the API needs one, and a reader changes nothing', async () => {
  const { api, adminUrl } = await serve(TOKENS);
  const { paths } = (await api('/api/openapi.json', undefined, 'reading')).body;
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/api/deploy', '/api/revisions/{id}', '/metrics']));
  for (const [path, operations] of Object.entries(paths).filter(([name]) => !name.endsWith('z'))) {
    for (const method of Object.keys(operations)) {
      for (const headers of [{}, { authorization: 'Bearer wrong' }]) {
        expect((await send(adminUrl + path, { method, headers })).status, `${method} ${path}`).toBe(401);
      }
    }
  }
  expect((await send(`${adminUrl}/%61pi/status`)).status).toBe(401);
  expect((await api('/readyz')).status).toBe(200);
  for (const path of ['/api/deploy', '/api/rollback', '/api/reload'])
    expect((await api(path, {}, 'reading')).status).toBe(403);
});

test('the audit log says who deployed what, and what was refused', async () => {
  const { api } = await serve(TOKENS);
  const { base } = (await api('/api/status', undefined, 'reading')).body;
  const deploy = (status) =>
    api(
      '/api/deploy',
      { base, changes: { 'main.featurescript': rejectingScript(status) }, message: `${status}` },
      'deploying',
    );
  for (const status of ['many', 486, 480]) await deploy(status);
  const who = { action: 'deploy', author: 'pipeline', address: '127.0.0.1', changed: ['main.featurescript'] };
  expect((await api('/api/audit', undefined, 'reading')).body.entries).toMatchObject([
    { ...who, outcome: 'stale', message: '480' },
    { ...who, outcome: 'accepted', message: '486' },
    { ...who, outcome: 'refused', message: 'many' },
    { action: 'start' },
  ]);
});

test('a foreign Host or Origin is refused', async () => {
  const { adminUrl } = await serve('  allowedHosts: [gateway.example.com]\n');
  const statusWith = async (headers) => (await send(`${adminUrl}/api/reload`, { method: 'POST', headers })).status;
  const allowed = [
    {},
    { origin: adminUrl },
    { host: 'localhost:9', origin: 'http://localhost:9' },
    { origin: 'https://gateway.example.com' },
    { host: 'Gateway.example.com' },
  ];
  const refused = [
    { host: 'other.example.org' },
    { host: '127.0.0.1.example.org' },
    { host: 'other.example.org@127.0.0.1' },
    { origin: 'https://other.example.org' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
  ];
  for (const headers of allowed) expect(await statusWith(headers), JSON.stringify(headers)).toBe(200);
  for (const headers of refused) expect(await statusWith(headers), JSON.stringify(headers)).toBe(403);
});

test('off loopback, an IP address is a good Host, and a name must be listed', () => {
  const guard = new Guard({ listen: '0.0.0.0:8080', token: 'secret', tokens: [], allowedHosts: [] });
  expect(guard.admit({ host: '[2001:db8::1]:8080', authorization: 'bearer secret' }, '', 'deploy').access).toBe(
    'deploy',
  );
  expect(() => guard.admit({ host: 'other.example.org' }, '', 'public')).toThrow('admin.allowedHosts');
});

test('a bad request gets its cause, under a policy that lets nothing run', async () => {
  const { adminUrl } = await serve();
  const post = async (body, headers = {}) => {
    const answer = await send(
      `${adminUrl}/api/deploy`,
      { method: 'POST', headers: { 'content-type': 'application/json', ...headers } },
      body,
    );
    expect(answer.headers).toMatchObject({
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'x-content-type-options': 'nosniff',
    });
    return `${answer.status} ${JSON.parse(answer.body).error}`;
  };
  expect(await post('{}', { 'content-length': 33 * 2 ** 20 })).toBe('413 a request may hold at most 32 MB');
  expect(await post('{}', { 'content-type': 'text/plain' })).toBe('415 the body must be application/json');
  expect(await post('{"base": ')).toMatch(/^400 .*JSON/);
  expect(await post('{"changes": {}}')).toBe('400 in the body, the top level needs the property "base"');
  expect(await post('{"base": "", "changes": {"a.featurescript": 1}}')).toBe(
    '400 in the body, "a.featurescript" must be text or empty, not 1',
  );
});

test('a port in use gets one line', async () => {
  const listen = new URL((await serve()).adminUrl).host;
  await expect(
    serveFolder(projectFolder({ 'signalbox.yaml': ANY_PORT.replace('"127.0.0.1:0"', listen) })),
  ).rejects.toThrow(`cannot listen on ${listen} (admin.listen): the port is in use`);
});

testWith('openssl')('it serves HTTPS', async () => {
  const folder = projectFolder({ 'signalbox.yaml': `${ANY_PORT}  tls: {certificateFile: cert.pem, keyFile: key.pem}` });
  await expect(serveFolder(folder)).rejects.toThrow('cannot read cert.pem');
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=gateway';
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd: folder,
    stdio: 'pipe',
  });
  const { adminUrl } = await serveFolder(folder);
  expect(adminUrl).toMatch(/^https:/);
  expect((await send(`${adminUrl}/healthz`, { ca: readFileSync(join(folder, 'cert.pem')) })).status).toBe(200);
});
