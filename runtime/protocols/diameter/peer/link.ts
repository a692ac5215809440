import { messageOf } from '../../../host/errors.ts';
import type { Host, Timer } from '../../../host/host.ts';
import type { Connection } from '../../../host/network.ts';
import { TurnoverMap } from '../../../host/turnover-map.ts';
import { type Avps, MalformedDiameterError } from '../codec/avps.ts';
import { Framer } from '../codec/framer.ts';
import { CommandFlag, DiameterMessage } from '../codec/message.ts';
import { DiameterApplication, DiameterCommand, DiameterResult, isSuccessResult } from '../dictionary/commands.ts';
import type { LocalNode } from './local-node.ts';

/** What a peer said of itself in the capabilities exchange. Names are in lower case. */
export interface PeerIdentity {
  readonly host: string;
  readonly realm: string;
  readonly applications: ReadonlySet<number>;
}

export interface LinkOwner {
  readonly host: Host;
  readonly local: LocalNode;
  readonly watchdogMs: number;
  /** The Result-Code for a peer that has introduced itself. */
  admit(link: Link, peer: PeerIdentity): number;
  opened(link: Link): void;
  received(link: Link, request: DiameterMessage): void;
  closed(link: Link, cause: string): void;
}

/** A request that waits on a link. */
export interface Waiter {
  answered(answer: DiameterMessage): void;
  linkLost(): void;
}

const EXCHANGE_TIMEOUT_MS = 10_000;
const DISCONNECT_TIMEOUT_MS = 1000;
/** A peer that reads nothing is given no more requests, and at four times this is dropped. */
const MAX_BACKLOG_BYTES = 8 << 20;
const SUCCESS = { 'Result-Code': DiameterResult.Success };

/** One connection to a peer: capabilities exchange, watchdog and disconnect (RFC 6733 section 5), and its requests in flight. */
export class Link {
  state: 'exchanging' | 'open' | 'closing' | 'closed' = 'exchanging';
  peer: PeerIdentity | undefined = undefined;
  private readonly waiters = new TurnoverMap<number, Waiter>();
  private hopByHop: number;
  private timer: Timer;
  private heardAt = 0;
  private isProbing = false;

  constructor(
    private readonly owner: LinkOwner,
    readonly connection: Connection,
    readonly role: 'initiator' | 'responder',
  ) {
    this.hopByHop = owner.host.random.integer(2 ** 32);
    this.timer = owner.host.clock.after(EXCHANGE_TIMEOUT_MS, () => this.close('no capabilities exchange in time'));
    const framer = new Framer();
    const receive = (bytes: Buffer) => this.receive(new DiameterMessage(bytes, owner.local.dictionary));
    connection.read({
      data: (bytes) => {
        this.heardAt = owner.host.clock.now();
        try {
          framer.push(bytes, receive);
        } catch (error) {
          this.close(messageOf(error));
        }
      },
      closed: (error) => this.close(error?.message ?? 'the peer closed the connection'),
    });
    if (role === 'responder') return;
    const capabilities = owner.local.capabilities(connection.local.address);
    this.ask(DiameterCommand.CapabilitiesExchange, capabilities, (answer) => this.capabilitiesAnswered(answer));
  }

  get isUsable(): boolean {
    return this.state === 'open' && this.connection.backlog < MAX_BACKLOG_BYTES;
  }

  /** Gives the request as it was sent: a copy, since it may be sent again elsewhere. */
  send(request: DiameterMessage, isRetransmission: boolean, waiter: Waiter): DiameterMessage {
    const sent = request.copy();
    const { bytes } = sent;
    this.hopByHop = (this.hopByHop + 1) >>> 0;
    bytes.writeUInt32BE(this.hopByHop, 12);
    if (isRetransmission) bytes[4] = request.flags | CommandFlag.Retransmitted;
    this.waiters.set(this.hopByHop, waiter);
    this.connection.write(bytes);
    return sent;
  }

  forget(hopByHop: number): void {
    this.waiters.delete(hopByHop);
  }

  reply({ bytes }: DiameterMessage): void {
    if (this.connection.backlog > 4 * MAX_BACKLOG_BYTES) this.close('the peer does not read its answers');
    else this.connection.write(bytes);
  }

  /** Section 5.4. */
  disconnect(): void {
    if (this.state === 'exchanging') this.close('shutting down');
    if (this.state !== 'open') return;
    this.beginClosing('shutting down');
    this.ask(DiameterCommand.DisconnectPeer, { 'Disconnect-Cause': 'REBOOTING' }, () => this.close('shutting down'));
  }

  close(cause: string): void {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.timer.cancel();
    // A last answer must still leave, but not at the price of waiting for a peer that reads nothing.
    if (this.connection.backlog < MAX_BACKLOG_BYTES) this.connection.close();
    else this.connection.destroy();
    this.owner.closed(this, cause);
    const waiters = this.waiters.values();
    this.waiters.clear();
    for (const waiter of waiters) waiter.linkLost();
  }

  private receive(message: DiameterMessage): void {
    if (this.state === 'closed') return;
    if (message.isRequest) {
      this.receiveRequest(message);
      return;
    }
    // An answer cannot be refused, so a faulty one closes the link and its request fails over.
    message.avps.check();
    const waiter = this.waiters.get(message.hopByHop);
    this.waiters.delete(message.hopByHop);
    waiter?.answered(message);
  }

  private receiveRequest(request: DiameterMessage): void {
    const { local } = this.owner;
    const isIntroduction = request.command === DiameterCommand.CapabilitiesExchange;
    if (this.state === 'exchanging' && !(isIntroduction && this.role === 'responder')) {
      throw new Error('a request came before the capabilities exchange');
    }
    try {
      request.avps.check(true);
    } catch (error) {
      if (!(error instanceof MalformedDiameterError)) throw error;
      this.reply(local.createRefusal(request, error));
      if (this.state === 'exchanging') throw error;
      return;
    }
    if (isIntroduction) this.capabilitiesRequested(request);
    else if (request.command === DiameterCommand.DeviceWatchdog) this.reply(local.createAnswer(request, SUCCESS));
    else if (request.command === DiameterCommand.DisconnectPeer) {
      this.reply(local.createAnswer(request, SUCCESS));
      this.beginClosing(`the peer disconnected: ${request.avps.get('Disconnect-Cause')}`);
    } else this.owner.received(this, request);
  }

  private capabilitiesRequested(request: DiameterMessage): void {
    const { local } = this.owner;
    const peer = identityOf(request);
    const result = this.peer ? DiameterResult.Success : this.judge(peer);
    this.reply(
      local.createAnswer(request, { 'Result-Code': result, ...local.capabilities(this.connection.local.address) }),
    );
    if (!this.peer) this.conclude(peer, result);
  }

  private capabilitiesAnswered(answer: DiameterMessage): void {
    const peer = identityOf(answer);
    if (isSuccessResult(answer.resultCode)) this.conclude(peer, this.judge(peer));
    else this.close(`the peer refused the capabilities exchange with ${answer.resultCode}`);
  }

  private judge(peer: PeerIdentity): number {
    if (!peer.host || !peer.realm) return DiameterResult.MissingAvp;
    const isShared = this.owner.local.applications.some((id) => id === DiameterApplication.Relay || supports(peer, id));
    return isShared ? this.owner.admit(this, peer) : DiameterResult.NoCommonApplication;
  }

  private conclude(peer: PeerIdentity, result: number): void {
    if (result !== DiameterResult.Success) {
      const [reason] = Object.entries(DiameterResult).find(([, code]) => code === result) ?? [];
      this.close(`the peer "${peer.host}" was refused with ${result} (${reason})`);
      return;
    }
    this.peer = peer;
    this.state = 'open';
    this.watch(this.owner.watchdogMs);
    this.owner.opened(this);
  }

  /** RFC 3539 section 3.4.1: a quiet link is probed, and one that stays quiet has failed. */
  private watch(delayMs: number): void {
    const { host, watchdogMs } = this.owner;
    this.timer.cancel();
    this.timer = host.clock.after(delayMs + host.random.integer(Math.ceil(watchdogMs / 15)), () => {
      const remainingMs = this.heardAt + watchdogMs - host.clock.now();
      if (remainingMs > 0) this.watch(remainingMs);
      else if (this.isProbing) this.close('the peer does not answer the watchdog');
      else this.probe();
    });
  }

  private probe(): void {
    this.isProbing = true;
    this.watch(this.owner.watchdogMs);
    this.ask(DiameterCommand.DeviceWatchdog, {}, () => {
      this.isProbing = false;
    });
  }

  private beginClosing(cause: string): void {
    this.state = 'closing';
    this.timer.cancel();
    this.timer = this.owner.host.clock.after(DISCONNECT_TIMEOUT_MS, () => this.close(cause));
  }

  private ask(command: number, avps: Avps, answered: (answer: DiameterMessage) => void): void {
    const request = this.owner.local.createRequest({ application: DiameterApplication.Common, command, avps });
    this.send(request, false, { answered, linkLost() {} });
  }
}

export function supports({ applications }: PeerIdentity, application: number): boolean {
  return applications.has(application) || applications.has(DiameterApplication.Relay);
}

function identityOf({ avps }: DiameterMessage): PeerIdentity {
  const lists = [avps, ...avps.all('Vendor-Specific-Application-Id')];
  return {
    host: avps.get('Origin-Host')?.toLowerCase() ?? '',
    realm: avps.get('Origin-Realm')?.toLowerCase() ?? '',
    applications: new Set(
      lists.flatMap((list) => [...list.all('Auth-Application-Id'), ...list.all('Acct-Application-Id')]),
    ),
  };
}
