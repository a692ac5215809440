import type { Host } from '../../host/host.ts';
import { TurnoverMap } from '../../host/turnover-map.ts';
import { createHeader } from './message/headers.ts';
import type { SipRequest } from './message/message.ts';
import { BRANCH_COOKIE } from './message/via.ts';
import { Receiver, type SipStackUser } from './receiver.ts';
import { SipStatistics } from './statistics.ts';
import type { AnsweredInvite, Tap } from './transaction/answered-invite.ts';
import { ClientTransaction, type SendOptions, viaFor } from './transaction/client-transaction.ts';
import { Expiry } from './transaction/expiry.ts';
import { ResponseLog } from './transaction/response-log.ts';
import type { ServerTransaction } from './transaction/server-transaction.ts';
import { DEFAULT_TIMERS, type SipTimers, transactionTimeoutMs } from './transaction/timers.ts';
import type { Flow, LocalAddress, Target } from './transport/flow.ts';
import { Locator } from './transport/locator.ts';
import { TransportLayer, type TransportOptions } from './transport/transport-layer.ts';

export interface SipStackOptions extends TransportOptions {
  readonly timers?: SipTimers;
  /** How long to wait for a first sign of life from a server, when DNS offers another. */
  readonly failoverMs?: number;
}

/** Transports and transactions: all of SIP that lies below a user agent. */
export class SipStack {
  readonly timers: SipTimers;
  readonly failoverMs: number;
  readonly listensOnTcp: boolean;
  readonly statistics = new SipStatistics();
  readonly transport: TransportLayer;
  readonly servers = new TurnoverMap<string, ServerTransaction>();
  readonly clients = new TurnoverMap<string, ClientTransaction | AnsweredInvite>();
  /** What remains of a finished transaction stays for 64×T1. */
  readonly finishedServers: ResponseLog;
  readonly finishedClients: Expiry<string>;
  private readonly locator: Locator;

  constructor(
    readonly host: Host,
    options: SipStackOptions,
    user: SipStackUser,
  ) {
    const transports = (['udp', 'tcp', 'tls'] as const).filter((name) =>
      options.listen.some(({ transport }) => transport === name),
    );
    this.timers = options.timers ?? DEFAULT_TIMERS;
    this.failoverMs = options.failoverMs ?? 4000;
    this.listensOnTcp = transports.includes('tcp');
    this.finishedServers = new ResponseLog(host.clock, transactionTimeoutMs(this.timers));
    this.finishedClients = new Expiry(host.clock, transactionTimeoutMs(this.timers), (keys) => {
      for (const key of keys) this.clients.delete(key);
    });
    this.locator = new Locator(host, transports);
    this.transport = new TransportLayer(host, options, new Receiver(this, user));
  }

  get locals(): readonly LocalAddress[] {
    return this.transport.locals;
  }

  /** With the finished ones that are still kept. */
  get transactionCount(): number {
    return this.servers.size + this.finishedServers.size + this.clients.size;
  }

  async start(): Promise<void> {
    try {
      await this.transport.start();
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    await this.transport.stop();
    const clients = this.clients.values().filter((entry) => entry instanceof ClientTransaction);
    for (const each of [...this.servers.values(), ...clients, this.finishedServers, this.finishedClients]) each.stop();
    this.servers.clear();
    this.clients.clear();
  }

  /** Sends a request that is complete but for its Via towards `nextHop`, a URI. */
  send(request: SipRequest, nextHop: string, options: SendOptions = {}): ClientTransaction {
    const transaction = new ClientTransaction(this, request, options);
    const targets = this.locator.locate(nextHop);
    if (targets instanceof Promise) void targets.then((found) => transaction.start(found));
    else transaction.start(targets);
    return transaction;
  }

  /** Sends the ACK for a 2xx. It has no transaction of its own: `invite` repeats it when the 2xx is repeated. */
  sendAck(ack: SipRequest, nextHop: string, invite: AnsweredInvite | undefined, tap?: Tap): void {
    const sendTo = (targets: readonly Target[]) => {
      let flow: Flow | undefined;
      for (const target of targets) flow ??= this.transport.flowTo(target);
      if (!flow) return;
      ack.headers.unshift(createHeader('Via', viaFor(flow, BRANCH_COOKIE + this.host.random.token())));
      const bytes = ack.toBuffer();
      invite?.acknowledgedWith(bytes, flow);
      this.statistics.requestsSent++;
      tap?.('out', ack, bytes, flow);
      flow.send(bytes);
    };
    const targets = this.locator.locate(nextHop);
    if (targets instanceof Promise) void targets.then(sendTo);
    else sendTo(targets);
  }
}
