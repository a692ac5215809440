import type { Clock, Timer } from '../../../host/host.ts';
import type { Connection } from '../../../host/network.ts';
import type { DiameterMessage } from '../codec/message.ts';
import { DiameterResult } from '../dictionary/commands.ts';
import type { Link, Waiter } from './link.ts';
import type { Peer } from './peer.ts';

export interface SendOptions {
  readonly timeoutMs: number;
  /** The request may have been sent before, so it carries the T flag from the start. */
  readonly isRetransmission?: boolean | undefined;
  /** The name of the peer to use while it can be reached. */
  readonly preferredPeer?: string | undefined;
  /** Hears of each message that is sent or received for this request. */
  readonly observe?: ((direction: 'in' | 'out', message: DiameterMessage, connection: Connection) => void) | undefined;
}

export interface Answered {
  readonly answer: DiameterMessage;
  /** The name of the peer that the answer came through. */
  readonly peer: string;
  /** An earlier copy of the request may have been acted on, whatever this answer says. */
  readonly wasRepeated: boolean;
}

export class UnansweredError extends Error {
  override readonly name = 'UnansweredError';

  constructor(
    message: string,
    readonly reason: 'timeout' | 'unreachable',
    /** False only when it is certain that no server has acted on the request. */
    readonly mayHaveArrived: boolean,
    /** The name of the last peer that it was sent to. */
    readonly peer: string | undefined,
  ) {
    super(message);
  }
}

export interface Router {
  readonly clock: Clock;
  readonly counts: { failovers: number; timeouts: number };
  route(request: DiameterMessage, preferredPeer?: string, tried?: readonly Peer[]): Peer | undefined;
}

/**
 * One request, until its answer. It moves to another peer when its link fails or it is turned away (RFC 6733 section
 * 5.5.4), but never because the answer is slow: a slow server is still working on it.
 */
export class Transaction implements Waiter {
  private readonly tried: Peer[] = [];
  private readonly timer: Timer;
  private link: Link | undefined = undefined;
  private hopByHop = 0;
  private mayHaveArrived: boolean;

  constructor(
    private readonly router: Router,
    private readonly request: DiameterMessage,
    private readonly options: SendOptions,
    private readonly resolve: (answered: Answered) => void,
    private readonly reject: (error: UnansweredError) => void,
  ) {
    this.mayHaveArrived = options.isRetransmission ?? false;
    this.timer = router.clock.after(options.timeoutMs, () => this.timedOut());
    this.attempt('no Diameter peer is connected');
  }

  answered(answer: DiameterMessage): void {
    if (this.link) this.options.observe?.('in', answer, this.link.connection);
    const result = answer.resultCode;
    if (result === DiameterResult.TooBusy || result === DiameterResult.UnableToDeliver) {
      // A relay also says "unable to deliver" when it has passed the request on and then lost the server.
      this.mayHaveArrived ||= result === DiameterResult.UnableToDeliver;
      this.attempt(`the peer answered ${result}`);
      return;
    }
    this.timer.cancel();
    this.resolve({ answer, peer: this.tried.at(-1)?.name ?? '', wasRepeated: this.mayHaveArrived });
  }

  linkLost(): void {
    this.mayHaveArrived = true;
    this.attempt('the link was lost');
  }

  private attempt(lastFault: string): void {
    const { request, options, tried, mayHaveArrived } = this;
    const peer = this.router.route(request, options.preferredPeer, tried);
    if (!peer?.link) {
      this.fail('unreachable', `cannot reach the realm ${request.avps.get('Destination-Realm')}: ${lastFault}`);
      return;
    }
    if (tried.push(peer) > 1) this.router.counts.failovers++;
    this.link = peer.link;
    const sent = peer.link.send(request, mayHaveArrived, this);
    this.hopByHop = sent.hopByHop;
    options.observe?.('out', sent, peer.link.connection);
  }

  private timedOut(): void {
    this.router.counts.timeouts++;
    this.link?.forget(this.hopByHop);
    this.mayHaveArrived = true;
    this.fail('timeout', `no Diameter answer within ${this.options.timeoutMs} ms`);
  }

  private fail(reason: UnansweredError['reason'], message: string): void {
    this.timer.cancel();
    this.reject(new UnansweredError(message, reason, this.mayHaveArrived, this.tried.at(-1)?.name));
  }
}
