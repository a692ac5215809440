import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import tls from 'node:tls';
import { expect, onTestFinished } from 'vitest';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { RawAgent, RawMessage } from '../../support/raw-sip.ts';
import { startGateway } from '../../support/sip-gateway.ts';
import { testWith } from '../../support/system-tools.ts';

/** Relays one MESSAGE from TLS to TLS, and gives the response. The next hop shows the certificate `serverName`. */
async function relayOverTls({ serverName, clientName = undefined, verifyClients = false }) {
  const directory = mkdtempSync(join(tmpdir(), 'signalbox-tls-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const identity = (name) => ({
    key: readFileSync(join(directory, `${name}.key`)),
    cert: readFileSync(join(directory, `${name}.pem`)),
  });
  for (const name of ['trusted', 'stranger']) {
    const options = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
    execFileSync('openssl', [...options.split(' '), '-keyout', `${name}.key`, '-out', `${name}.pem`], {
      cwd: directory,
      stdio: 'pipe',
    });
  }
  const agent = new RawAgent('127.0.0.1:5061', 'TLS');
  const nextHop = tls.createServer(identity(serverName), (socket) =>
    socket.on('error', () => {}).on('data', (bytes) => socket.write(agent.response(new RawMessage(bytes), 202).bytes)),
  );
  await once(nextHop.listen(0, '127.0.0.1'), 'listening');
  const sip = {
    listen: ['tls://127.0.0.1:0'],
    nextHop: `sips:127.0.0.1:${nextHop.address().port}`,
    tls: { certificateFile: 'trusted.pem', keyFile: 'trusted.key', authoritiesFile: 'trusted.pem', verifyClients },
  };
  const { gateway, adapter } = await startGateway(systemHost, { sip, directory });
  const client = tls.connect({
    host: '127.0.0.1',
    port: adapter.stack.locals[0].port,
    ca: identity('trusted').cert,
    ...(clientName && identity(clientName)),
  });
  client.write(agent.request('MESSAGE').bytes);
  const outcome = await new Promise((resolve) => {
    client.on('data', (bytes) => resolve(new RawMessage(bytes).name));
    client.on('error', () => {}).on('close', () => resolve('closed'));
  });
  await gateway.stop();
  nextHop.close();
  return outcome;
}

testWith('openssl')('a request is relayed from TLS to TLS', async () => {
  expect(await relayOverTls({ serverName: 'trusted' })).toBe('202 MESSAGE');
});

testWith('openssl')('a next hop with an untrusted certificate is not sent the request', async () => {
  expect(await relayOverTls({ serverName: 'stranger' })).toBe('503 MESSAGE');
});

testWith('openssl')('with verifyClients, only a trusted client is served', async () => {
  expect(await relayOverTls({ serverName: 'trusted', verifyClients: true, clientName: 'trusted' })).toBe('202 MESSAGE');
  expect(await relayOverTls({ serverName: 'trusted', verifyClients: true, clientName: 'stranger' })).toBe('closed');
});
