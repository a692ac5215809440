import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { Namespace, SIGNALBOX } from '../support/namespace.ts';
import { testWith } from '../support/system-tools.ts';

const ECHO_SERVER = '/usr/lib/usrsctp/echo_server';
const CLIENT = '/usr/lib/usrsctp/client';
const OUR_ECHO = [...SIGNALBOX.slice(0, -1), fileURLToPath(new URL('sctp-echo.ts', import.meta.url))];
const withUsrsctp = testWith(ECHO_SERVER, CLIENT, 'network namespaces');

async function startEchoServer(namespace) {
  const server = namespace.start('sh', '-c', `exec ${ECHO_SERVER} 9899 9900 >/dev/null`);
  await namespace.listening(9899);
  return server;
}

withUsrsctp(
  'usrsctp echoes small and fragmented messages, and shuts down in order',
  () =>
    Namespace.run(async (namespace) => {
      await startEchoServer(namespace);
      const client = namespace.start(...OUR_ECHO, 'connect', '3000');
      await client.exited;
      expect(client.output).toMatch(/^3000 intact in \d+ ms, closed: in order/);
    }),
  60_000,
);

withUsrsctp(
  'usrsctp connects to a listener',
  () =>
    Namespace.run(async (namespace) => {
      const server = namespace.start(...OUR_ECHO, 'listen');
      await namespace.listening(9899);
      const client = namespace.start('stdbuf', '-o0', CLIENT, '127.0.0.1', '7', '0', '9900', '9899');
      client.child.stdin.write('there and back\n');
      await client.printed(/there and back/);
      client.child.stdin.end();
      await server.printed(/closed/);
      expect(server.output).toBe('closed: in order\n');
    }),
  60_000,
);

// An echo of ASPUP and ASPAC is what a peer that uses the double exchange sends, so the link comes up.
withUsrsctp(
  'a link of the gateway becomes active over usrsctp, and again after its peer restarts',
  () =>
    Namespace.run(async (namespace) => {
      const link =
        '{ connect: "sctp://127.0.0.1:7", pointCode: 2, udpPort: 9899, localUdpPort: 9900, heartbeatMs: 500, reconnectMs: 100 }';
      namespace.write({ 'signalbox.yaml': `ss7: { pointCode: 1, links: [${link}] }\n` });
      const first = await startEchoServer(namespace);
      const gateway = namespace.start(...SIGNALBOX, 'serve');
      await gateway.printed(/an SS7 link is active/);
      await first.stop();
      await startEchoServer(namespace);
      await gateway.printed(/link is down.*link is active/s);
      await gateway.stop('SIGTERM');
      expect(await gateway.exited).toBe(0);
    }),
  60_000,
);
