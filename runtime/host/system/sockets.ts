import dgram from 'node:dgram';
import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import { formatEndpoint } from '../endpoint.ts';
import { cannotListen } from '../errors.ts';
import type {
  Connection,
  ConnectionHandlers,
  ConnectOptions,
  DatagramSocket,
  Endpoint,
  Listener,
  TlsOptions,
} from '../network.ts';
import { ReadAhead } from './read-ahead.ts';

const DATAGRAM_BUFFER_BYTES = 4 << 20;
const CONNECT_TIMEOUT_MS = 10_000;

export async function bindDatagram(
  local: Endpoint,
  receive: (bytes: Buffer, from: Endpoint) => void,
): Promise<DatagramSocket> {
  const family = net.isIPv6(local.address) ? 6 : 4;
  const socket = dgram.createSocket({
    type: family === 6 ? 'udp6' : 'udp4',
    ipv6Only: family === 6,
    recvBufferSize: DATAGRAM_BUFFER_BYTES,
    // Addresses are already literal; the default lookup would cost a turn of the event loop for each datagram.
    lookup: (address, _options, done) => done(null, address, family),
  });
  try {
    const listening = once(socket, 'listening');
    socket.bind(local.port, local.address);
    await listening;
  } catch (error) {
    socket.close();
    throw cannotListen(`udp ${formatEndpoint(local)}`, error as Error);
  }
  let open = true;
  const readAhead = new ReadAhead(receive);
  socket.on('message', (bytes, from) => readAhead.receive(bytes, from));
  // A datagram that cannot be sent is a lost datagram, which the protocol above repairs.
  socket.on('error', () => {});
  return {
    local: { address: local.address, port: socket.address().port },
    send(bytes, to) {
      if (open && to.port > 0 && to.port <= 0xffff) socket.send(bytes, to.port, to.address);
    },
    async close() {
      if (!open) return;
      open = false;
      readAhead.clear();
      await new Promise<void>((resolve) => socket.close(resolve));
    },
  };
}

export function listen(
  local: Endpoint,
  accept: (connection: Connection) => void,
  secure?: TlsOptions,
): Promise<Listener> {
  const onSocket = (socket: net.Socket) => accept(new SocketConnection(socket));
  const server = secure
    ? tls.createServer({ ...credentials(secure), requestCert: secure.authorities !== undefined }, onSocket)
    : net.createServer(onSocket);
  return startServer(server, local);
}

export async function startServer(server: net.Server, local: Endpoint): Promise<Listener> {
  const sockets = new Set<net.Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  try {
    await once(server.listen(local.port, local.address), 'listening');
  } catch (error) {
    throw cannotListen(`tcp ${formatEndpoint(local)}`, error as Error);
  }
  // Running out of descriptors fails one accept, not the process.
  server.on('error', () => {});
  return {
    local: { address: local.address, port: (server.address() as net.AddressInfo).port },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

export async function connect(remote: Endpoint, options: ConnectOptions = {}): Promise<Connection> {
  const target = { host: remote.address, port: remote.port, localAddress: options.localAddress };
  const socket = options.tls
    ? tls.connect({ ...target, ...credentials(options.tls), servername: options.tls.serverName })
    : net.connect(target);
  const deadline = setTimeout(
    () => socket.destroy(new Error(`connecting to ${formatEndpoint(remote)} timed out`)),
    options.timeoutMs ?? CONNECT_TIMEOUT_MS,
  );
  try {
    await once(socket, options.tls ? 'secureConnect' : 'connect');
  } finally {
    clearTimeout(deadline);
  }
  return new SocketConnection(socket);
}

function credentials({ key, certificate, authorities }: TlsOptions): tls.SecureContextOptions {
  return { key, cert: certificate, ca: authorities };
}

class SocketConnection implements Connection {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  private error: Error | undefined;

  constructor(private readonly socket: net.Socket) {
    this.local = { address: socket.localAddress ?? '', port: socket.localPort ?? 0 };
    this.remote = { address: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 };
    socket.setNoDelay(true);
    socket.on('error', (error) => {
      this.error = error;
    });
  }

  get backlog(): number {
    return this.socket.writableLength;
  }

  read(handlers: ConnectionHandlers): void {
    const closed = () => handlers.closed(this.error);
    if (this.socket.closed) queueMicrotask(closed);
    else this.socket.on('data', (bytes: Buffer) => handlers.data(bytes)).once('close', closed);
  }

  write(bytes: Buffer): void {
    if (!this.socket.writable) return;
    // All that is written in one turn of the event loop leaves in one system call.
    if (!this.socket.writableCorked) {
      this.socket.cork();
      setImmediate(uncork, this.socket);
    }
    this.socket.write(bytes);
  }

  close(): void {
    this.socket.destroySoon();
  }

  destroy(): void {
    this.socket.destroy();
  }
}

function uncork(socket: net.Socket): void {
  socket.uncork();
}
