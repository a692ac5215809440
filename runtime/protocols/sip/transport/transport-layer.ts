import { formatEndpoint } from '../../../host/endpoint.ts';
import type { Clock, Host } from '../../../host/host.ts';
import type { Connection, Listener, TlsOptions } from '../../../host/network.ts';
import type { MalformedSipError } from '../message/parse.ts';
import { DatagramListener } from './datagram-flow.ts';
import { type Flow, type LocalAddress, localAddress, type Target, type TransportAddress } from './flow.ts';
import { StreamFlow, type StreamOwner } from './stream-flow.ts';

export interface TransportOptions {
  readonly listen: readonly TransportAddress[];
  /** The host to put in Via and Contact, instead of each listener's address. */
  readonly advertise?: string | undefined;
  readonly tls?: TlsOptions | undefined;
  /** Whether TLS peers that connect to us must show a certificate from `tls.authorities`. */
  readonly verifyClients?: boolean;
  readonly accepts?: ((address: string) => boolean) | undefined;
  readonly maxConnections?: number;
  readonly idleTimeoutMs?: number;
}

export interface TransportUser {
  received(bytes: Buffer, flow: Flow): void;
  malformed(error: MalformedSipError, flow: Flow): void;
  dropped(reason: 'unknown_peer' | 'too_many_connections'): void;
}

const isIpv6 = (address: string) => address.includes(':');

/** Listeners and connections (RFC 3261 §18). */
export class TransportLayer implements StreamOwner {
  readonly locals: LocalAddress[] = [];
  readonly clock: Clock;
  readonly idleTimeoutMs: number;
  private readonly listeners: Listener[] = [];
  private readonly datagramListeners = new Map<LocalAddress, DatagramListener>();
  private readonly streams = new Set<StreamFlow>();
  private readonly reusableStreams = new Map<string, StreamFlow>();

  constructor(
    private readonly host: Host,
    private readonly options: TransportOptions,
    private readonly user: TransportUser,
  ) {
    this.clock = host.clock;
    this.idleTimeoutMs = options.idleTimeoutMs ?? 3_600_000;
  }

  get connectionCount(): number {
    return this.streams.size;
  }

  async start(): Promise<void> {
    for (const address of this.options.listen) {
      await (address.transport === 'udp' ? this.bindDatagram(address) : this.listenForStreams(address));
    }
  }

  async stop(): Promise<void> {
    this.locals.length = 0;
    for (const flow of this.streams) flow.close(true);
    await Promise.all(this.listeners.splice(0).map((listener) => listener.close()));
  }

  /** Gives `undefined` if no listener can speak to the target. */
  flowTo(target: Target): Flow | undefined {
    const { transport, address, port } = target;
    const local = this.localFor(target);
    if (!local) return undefined;
    if (transport === 'udp') return this.datagramListeners.get(local)?.flowTo(address, port);
    return this.reusableStreams.get(keyOf(target)) ?? this.connect(target, local);
  }

  received(bytes: Buffer, flow: Flow): void {
    this.user.received(bytes, flow);
  }

  malformed(error: MalformedSipError, flow: Flow): void {
    this.user.malformed(error, flow);
  }

  closed(flow: StreamFlow): void {
    this.streams.delete(flow);
    if (this.reusableStreams.get(flow.key) === flow) this.reusableStreams.delete(flow.key);
  }

  /** A connection can be made without a listener of its transport; the peer then reaches us on another. */
  private localFor({ transport, address }: Target): LocalAddress | undefined {
    let sameFamily: LocalAddress | undefined;
    for (const local of this.locals) {
      if (isIpv6(local.address) !== isIpv6(address)) continue;
      if (local.transport === transport) return local;
      sameFamily ??= local;
    }
    return transport === 'udp' ? undefined : (sameFamily ?? this.locals[0]);
  }

  private async bindDatagram(address: TransportAddress): Promise<void> {
    let listener: DatagramListener | undefined;
    const socket = await this.host.network.bindDatagram(address, (bytes, from) => {
      if (this.options.accepts?.(from.address) === false) this.user.dropped('unknown_peer');
      else if (listener) this.user.received(bytes, listener.flowTo(from.address, from.port));
    });
    listener = new DatagramListener(this.register(address, socket), socket);
    this.datagramListeners.set(listener.local, listener);
  }

  private async listenForStreams(address: TransportAddress): Promise<void> {
    const { tls, verifyClients, maxConnections = 10_000 } = this.options;
    let local: LocalAddress | undefined;
    const accept = (connection: Connection) => {
      const isKnown = this.options.accepts?.(connection.remote.address) !== false;
      if (local && isKnown && this.streams.size < maxConnections) {
        this.addStream({ transport: address.transport, ...connection.remote }, local).attach(connection);
      } else {
        this.user.dropped(isKnown ? 'too_many_connections' : 'unknown_peer');
        connection.destroy();
      }
    };
    const secure = { ...tls, authorities: verifyClients ? tls?.authorities : undefined };
    local = this.register(
      address,
      await this.host.network.listen(address, accept, address.transport === 'tls' ? secure : undefined),
    );
  }

  private register({ transport }: TransportAddress, listener: Listener): LocalAddress {
    const local = localAddress({ transport, ...listener.local }, this.options.advertise);
    this.listeners.push(listener);
    this.locals.push(local);
    return local;
  }

  private connect(target: Target, local: LocalAddress): Flow {
    const flow = this.addStream(target, local);
    const tls = target.transport === 'tls' ? { ...this.options.tls, serverName: target.serverName } : undefined;
    // Peers know us by the listener's address, so the connection should come from it.
    const from = isIpv6(local.address) === isIpv6(target.address) ? local.address : undefined;
    this.host.network.connect(flow.remote, { tls, localAddress: from }).then(
      (connection) => flow.attach(connection),
      () => flow.close(),
    );
    return flow;
  }

  private addStream(target: Target, local: LocalAddress): StreamFlow {
    const flow = new StreamFlow(this, keyOf(target), target.transport, local, {
      address: target.address,
      port: target.port,
    });
    this.streams.add(flow);
    this.reusableStreams.set(flow.key, flow);
    return flow;
  }
}

/** A TLS connection is reused only for the name that its certificate was checked against (RFC 5923 §8.1). */
function keyOf(target: Target): string {
  return `${target.transport} ${formatEndpoint(target)} ${(target.transport === 'tls' && target.serverName) || ''}`;
}
