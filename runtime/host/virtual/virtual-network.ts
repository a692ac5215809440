import { formatEndpoint } from '../endpoint.ts';
import { cannotListen } from '../errors.ts';
import type { Clock } from '../host.ts';
import type {
  Connection,
  ConnectOptions,
  DatagramSocket,
  Dns,
  Endpoint,
  HttpHandler,
  HttpRequest,
  HttpResponse,
  Listener,
  NaptrRecord,
  Network,
  SrvRecord,
} from '../network.ts';
import { VirtualConnection } from './virtual-connection.ts';

type Receive = (bytes: Buffer, from: Endpoint) => void;

/** Sockets in memory. Delivery takes no time, but always waits for the clock to be advanced. TLS options are ignored. */
export class VirtualNetwork implements Network {
  /** Return true to lose a datagram. */
  loseDatagram: (bytes: Buffer, from: Endpoint, to: Endpoint) => boolean = () => false;
  readonly zone = {
    naptr: new Map<string, NaptrRecord[]>(),
    srv: new Map<string, SrvRecord[]>(),
    addresses: new Map<string, string[]>([['localhost', ['127.0.0.1']]]),
  };
  readonly dns: Dns = {
    naptr: async (name) => this.zone.naptr.get(name) ?? [],
    srv: async (name) => this.zone.srv.get(name) ?? [],
    addresses: async (name) => this.zone.addresses.get(name) ?? [],
  };
  private readonly datagramPorts = new Map<string, Receive>();
  private readonly streamPorts = new Map<string, (connection: Connection) => void>();
  private readonly httpPorts = new Map<string, HttpHandler>();
  private lastPort = 49151;

  constructor(private readonly clock: Clock) {}

  async bindDatagram(requested: Endpoint, receive: Receive): Promise<DatagramSocket> {
    const { local, close } = this.bind(this.datagramPorts, 'udp', requested, receive);
    const send = (bytes: Buffer, to: Endpoint) => {
      if (this.loseDatagram(bytes, local, to)) return;
      const copy = Buffer.from(bytes);
      this.clock.after(0, () => this.datagramPorts.get(formatEndpoint(to))?.(copy, local));
    };
    return { local, close, send };
  }

  async listen(requested: Endpoint, accept: (connection: Connection) => void): Promise<Listener> {
    const accepted: Connection[] = [];
    const { local, close } = this.bind(this.streamPorts, 'tcp', requested, (connection) => {
      accepted.push(connection);
      accept(connection);
    });
    return {
      local,
      close() {
        for (const connection of accepted) connection.destroy();
        return close();
      },
    };
  }

  async connect({ address, port }: Endpoint, options: ConnectOptions = {}): Promise<Connection> {
    const remote = { address: this.zone.addresses.get(address)?.[0] ?? address, port };
    const accept = this.streamPorts.get(formatEndpoint(remote));
    if (!accept) throw refused(formatEndpoint(remote));
    const local = { address: options.localAddress ?? '127.0.0.1', port: ++this.lastPort };
    const [clientSide, serverSide] = VirtualConnection.pair(this.clock, local, remote);
    accept(serverSide);
    return clientSide;
  }

  /** `local.address` may be a host name, so that a test can stand in for any URL. */
  async serveHttp(local: Endpoint, handle: HttpHandler): Promise<Listener> {
    return this.bind(this.httpPorts, 'tcp', local, handle);
  }

  request(request: HttpRequest): Promise<HttpResponse> {
    return new Promise((resolve, reject) => {
      request.signal?.throwIfAborted();
      const url = new URL(request.url);
      const authority = `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`;
      const handle = this.httpPorts.get(authority);
      if (!handle) throw refused(authority);
      request.signal?.addEventListener('abort', () => reject(request.signal?.reason), { once: true });
      Promise.resolve(request).then(handle).then(resolve, reject);
    });
  }

  private bind<Handler>(ports: Map<string, Handler>, kind: string, requested: Endpoint, handler: Handler): Listener {
    const local = { address: requested.address, port: requested.port || ++this.lastPort };
    const key = formatEndpoint(local);
    if (ports.has(key)) throw cannotListen(`${kind} ${key}`, { code: 'EADDRINUSE', message: '' });
    ports.set(key, handler);
    return {
      local,
      async close() {
        if (ports.get(key) === handler) ports.delete(key);
      },
    };
  }
}

function refused(address: string): Error {
  return Object.assign(new Error(`connect ECONNREFUSED ${address}`), { code: 'ECONNREFUSED' });
}
