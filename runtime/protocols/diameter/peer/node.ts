import { formatEndpoint, isLoopback } from '../../../host/endpoint.ts';
import { messageOf } from '../../../host/errors.ts';
import type { Clock, Host } from '../../../host/host.ts';
import { type Logger, silentLogger } from '../../../host/logger.ts';
import type { Connection, Endpoint, Listener, TlsOptions } from '../../../host/network.ts';
import type { Avps } from '../codec/avps.ts';
import type { DiameterMessage } from '../codec/message.ts';
import { DiameterResult } from '../dictionary/commands.ts';
import { Link, type LinkOwner, type PeerIdentity } from './link.ts';
import { type DiameterRequest, type LocalIdentity, LocalNode } from './local-node.ts';
import { chooseByWeight, Peer, type PeerOptions } from './peer.ts';
import { type Answered, type Router, type SendOptions, Transaction } from './transaction.ts';

export interface DiameterNodeOptions extends LocalIdentity {
  readonly peers?: readonly PeerOptions[];
  readonly watchdogMs?: number;
  readonly reconnectMs?: number;
  readonly log?: Logger;
}

export interface IncomingRequest {
  readonly message: DiameterMessage;
  readonly connection: Connection;
  /** Answers, now or later. Session-Id, Origin-Host, Origin-Realm and Proxy-Info are added. */
  answer(avps: Avps): DiameterMessage;
}

export type RequestHandler = (request: IncomingRequest) => void;

/** A Diameter client and server: it keeps its peers connected, routes requests to them, and hands out theirs. */
export class DiameterNode implements LinkOwner, Router {
  readonly local: LocalNode;
  readonly clock: Clock;
  readonly watchdogMs: number;
  readonly peers: Peer[];
  readonly counts = { sent: 0, received: 0, failovers: 0, timeouts: 0 };
  private readonly log: Logger;
  private readonly reconnectMs: number;
  private readonly links = new Set<Link>();
  private readonly listeners: Listener[] = [];
  private readonly handlers = new Map<number, Map<number, RequestHandler>>();
  private isStopping = false;
  private lastLinkClosed: (() => void) | undefined = undefined;

  constructor(
    readonly host: Host,
    options: DiameterNodeOptions,
  ) {
    this.local = new LocalNode(host, options);
    this.clock = host.clock;
    this.log = options.log ?? silentLogger;
    this.watchdogMs = options.watchdogMs ?? 30_000;
    this.reconnectMs = options.reconnectMs ?? 5000;
    this.peers = (options.peers ?? []).map((peer) => new Peer(peer));
    for (const peer of this.peers) void this.dial(peer);
  }

  /** Off loopback, only configured peers are let in. */
  async listen(local: Endpoint, tls?: TlsOptions): Promise<Endpoint> {
    const accept = (connection: Connection) => this.links.add(new Link(this, connection, 'responder'));
    const listener = await this.host.network.listen(local, accept, tls);
    this.listeners.push(listener);
    return listener.local;
  }

  /** Other requests are answered with 3001 or 3007. */
  handle(application: number, command: number, handler: RequestHandler): void {
    this.handlers.set(application, (this.handlers.get(application) ?? new Map()).set(command, handler));
  }

  /** Gives the answer, whatever its result. Rejects with an `UnansweredError`. */
  async request(request: DiameterRequest, options: SendOptions): Promise<DiameterMessage> {
    return (await this.send(this.local.createRequest(request), options)).answer;
  }

  /** The same for a request that keeps its end-to-end id each time that it is sent. */
  send(request: DiameterMessage, options: SendOptions): Promise<Answered> {
    this.counts.sent++;
    return new Promise((resolve, reject) => new Transaction(this, request, options, resolve, reject));
  }

  route({ application, avps }: DiameterMessage, preferredPeer?: string, tried?: readonly Peer[]): Peer | undefined {
    const realm = avps.get('Destination-Realm')?.toLowerCase();
    const host = avps.get('Destination-Host')?.toLowerCase();
    const able = this.peers.filter((peer) => peer.serves(application, realm, host) && !tried?.includes(peer));
    const named =
      able.find((peer) => peer.link?.peer?.host === host) ?? able.find((peer) => peer.name === preferredPeer);
    return named ?? chooseByWeight(able, this.host.random);
  }

  /** Whether a request of this application for this realm would find a peer now. */
  reaches(application: number, realm: string): boolean {
    return this.peers.some((peer) => peer.serves(application, realm.toLowerCase(), undefined));
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    for (const peer of this.peers) peer.redial?.cancel();
    for (const link of [...this.links]) link.disconnect();
    if (this.links.size > 0) {
      await new Promise<void>((resolve) => {
        this.lastLinkClosed = resolve;
      });
    }
    await Promise.all(this.listeners.splice(0).map((listener) => listener.close()));
  }

  admit(link: Link, { host }: PeerIdentity): number {
    if (this.isStopping) return DiameterResult.TooBusy;
    if (link.role === 'initiator') {
      const expected = this.peerOf(link)?.options.host?.toLowerCase() ?? host;
      return expected === host ? DiameterResult.Success : DiameterResult.UnknownPeer;
    }
    const known = this.peers.find((peer) => peer.name === host);
    if (!known && !isLoopback(link.connection.remote.address)) return DiameterResult.UnknownPeer;
    // Section 5.6.4: when both sides connect at once, the one with the greater name drops its own attempt.
    const rival = known?.link;
    if (rival?.state === 'open') return DiameterResult.ElectionLost;
    if (rival?.state === 'exchanging' && this.local.originHost.toLowerCase() < host) return DiameterResult.ElectionLost;
    const peer = known ?? new Peer({ host }, false);
    if (!known) this.peers.push(peer);
    peer.link = link;
    rival?.close('the peer connected first');
    return DiameterResult.Success;
  }

  opened(link: Link): void {
    const peer = this.peerOf(link);
    if (peer) peer.fault = undefined;
    this.log.info({ peer: link.peer?.host, realm: link.peer?.realm }, 'a Diameter peer is connected');
  }

  received(link: Link, message: DiameterMessage): void {
    this.counts.received++;
    const answer = (avps: Avps) => {
      const reply = this.local.createAnswer(message, avps);
      link.reply(reply);
      return reply;
    };
    const handler = this.handlers.get(message.application)?.get(message.command);
    if (!handler) {
      const isOurs = this.local.applications.includes(message.application);
      answer({ 'Result-Code': isOurs ? DiameterResult.CommandUnsupported : DiameterResult.ApplicationUnsupported });
      return;
    }
    try {
      handler({ message, connection: link.connection, answer });
    } catch (error) {
      this.log.error({ command: message.command, cause: messageOf(error) }, 'a Diameter request could not be handled');
      answer({ 'Result-Code': DiameterResult.UnableToComply });
    }
  }

  closed(link: Link, cause: string): void {
    this.links.delete(link);
    const peer = this.peerOf(link);
    if (!peer) this.log.debug({ from: formatEndpoint(link.connection.remote), cause }, 'a Diameter connection closed');
    else if (peer.isConfigured) this.lost(peer, cause);
    else this.peers.splice(this.peers.indexOf(peer), 1);
    if (this.links.size === 0) this.lastLinkClosed?.();
  }

  private peerOf(link: Link): Peer | undefined {
    return this.peers.find((peer) => peer.link === link);
  }

  private async dial(peer: Peer): Promise<void> {
    const { remote, tls } = peer.options;
    if (!remote || peer.link) return;
    try {
      const connection = await this.host.network.connect(remote, { tls });
      if (this.isStopping || peer.link) return connection.destroy();
      peer.link = new Link(this, connection, 'initiator');
      this.links.add(peer.link);
    } catch (error) {
      if (!peer.link) this.lost(peer, messageOf(error));
    }
  }

  private lost(peer: Peer, cause: string): void {
    peer.link = undefined;
    if (this.isStopping) return;
    if (peer.fault !== cause) this.log.warn({ peer: peer.name, cause }, 'a Diameter peer is not connected');
    peer.fault = cause;
    peer.redial?.cancel();
    peer.redial = this.clock.after(this.reconnectMs, () => void this.dial(peer));
  }
}
