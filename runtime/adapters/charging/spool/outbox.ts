import type { Metric } from '../../../gateway/metrics.ts';
import type { Timer } from '../../../host/host.ts';
import type { Logger } from '../../../host/logger.ts';
import { DiameterMessage } from '../../../protocols/diameter/codec/message.ts';
import { DiameterResult, isSuccessResult } from '../../../protocols/diameter/dictionary/commands.ts';
import type { DiameterNode } from '../../../protocols/diameter/peer/node.ts';
import type { Answered, SendOptions, UnansweredError } from '../../../protocols/diameter/peer/transaction.ts';
import { readCreditAnswer } from '../online/credit-answer.ts';
import type { Shelf, Spooled } from './spool.ts';

export interface OutboxOptions {
  readonly maxInFlight: number;
  /** How long to wait for an answer before sending the request again. */
  readonly resendAfterMs: number;
  /** Whether a request that must be sent again holds back those behind it. Those of one session always keep order. */
  readonly isOrdered: boolean;
  /** How many times 5012 is taken for a fault of the server, rather than of the request. */
  readonly maxRefusals: number;
  /** What to send once an entry has been answered. */
  followUp?(entry: Spooled, answered: Answered): Spooled | undefined;
}

export interface Watcher {
  readonly observe: SendOptions['observe'];
  answered?(answered: Answered): void;
}

interface Delivery {
  readonly id: number;
  readonly entry: Spooled;
  readonly request: DiameterMessage;
  readonly sessionId: string | undefined;
  mayHaveArrived: boolean;
  refusals: number;
  peer: string | undefined;
  /** The session's next request, which waits for this one's answer. */
  next?: Delivery;
}

const RETRY_MS = 1000;
/** A watcher holds its session in memory, and behind a long queue has stopped waiting anyway. */
const MAX_WATCHERS = 1000;

/** Sends spooled requests, oldest first, each until its server has answered it. Only those in flight are in memory. */
export class Outbox {
  size: number;
  private refused = 0;
  private lastId: number;
  private nextId: number;
  private readonly active = new Map<string | undefined, Delivery>();
  private readonly watchers = new Map<number, Watcher>();
  private failed: Delivery[] = [];
  private retryTimer: Timer | undefined = undefined;
  private isStopped = false;
  private becameIdle: (() => void) | undefined = undefined;

  constructor(
    private readonly node: DiameterNode,
    private readonly shelf: Shelf,
    private readonly log: Logger,
    private readonly options: OutboxOptions,
  ) {
    ({ first: this.nextId, last: this.lastId, count: this.size } = shelf.found);
    this.pump();
  }

  add(entry: Spooled, watcher?: Watcher): void {
    if (this.isStopped) return;
    void this.shelf.put(++this.lastId, entry);
    this.size++;
    if (watcher && this.watchers.size < MAX_WATCHERS) this.watchers.set(this.lastId, watcher);
    this.pump();
  }

  /** Gives what is in flight up to `graceMs` to be answered. The rest stays in the spool for the next start. */
  async stop(graceMs: number): Promise<void> {
    if (!this.isIdle) {
      await new Promise<void>((resolve) => {
        const timer = this.node.clock.after(graceMs, resolve);
        this.becameIdle = () => {
          timer.cancel();
          resolve();
        };
      });
    }
    this.isStopped = true;
    this.retryTimer?.cancel();
  }

  metrics(prefix: string): Metric[] {
    return [
      {
        name: `${prefix}_spooled`,
        type: 'gauge',
        help: 'Spooled requests that have no answer yet.',
        read: () => this.size,
      },
      {
        name: `${prefix}_spooled_refused_total`,
        type: 'counter',
        help: 'Spooled requests that the server refused for good. Each is in the log.',
        read: () => this.refused,
      },
    ];
  }

  private get isIdle(): boolean {
    return this.active.size === this.failed.length;
  }

  private pump(): void {
    const { maxInFlight, isOrdered } = this.options;
    while (this.nextId <= this.lastId && this.active.size < maxInFlight && !(isOrdered && this.failed.length > 0)) {
      const id = this.nextId;
      const entry = this.shelf.get(id);
      if (entry) {
        const request = new DiameterMessage(entry.request, this.node.local.dictionary);
        const { sessionId } = request;
        const earlier = this.active.get(sessionId);
        if (earlier && (isOrdered || earlier.next)) return;
        const mayHaveArrived = entry.mayHaveArrived === true || id <= this.shelf.found.last;
        const delivery = { id, entry, request, sessionId, mayHaveArrived, refusals: 0, peer: entry.peer };
        if (earlier) earlier.next = delivery;
        else this.send(delivery);
      }
      this.nextId++;
    }
  }

  private send(delivery: Delivery): void {
    this.active.set(delivery.sessionId, delivery);
    const options = {
      timeoutMs: this.options.resendAfterMs,
      isRetransmission: delivery.mayHaveArrived,
      preferredPeer: delivery.peer,
      observe: this.watchers.get(delivery.id)?.observe,
    };
    this.node.send(delivery.request, options).then(
      (answered) => {
        const isUnable = answered.answer.resultCode === DiameterResult.UnableToComply;
        const hasGivenUp = isUnable && ++delivery.refusals > this.options.maxRefusals;
        if (isTransient(answered.answer) && !hasGivenUp) this.retry(delivery, true, answered.peer);
        else this.finish(delivery, answered);
      },
      (error: UnansweredError) => this.retry(delivery, error.mayHaveArrived, error.peer),
    );
  }

  private finish({ id, entry, sessionId, next }: Delivery, answered: Answered): void {
    if (this.isStopped) return;
    const { answer } = answered;
    const watcher = this.watchers.get(id);
    this.watchers.delete(id);
    this.active.delete(sessionId);
    this.shelf.remove(id);
    this.size--;
    // A debit that is to be undone may be denied, which leaves nothing to undo.
    if (
      entry.undo
        ? readCreditAnswer(answer, 'CC-Service-Specific-Units').step === 'OCSFailurePostCC'
        : !isSuccessResult(answer.resultCode)
    ) {
      this.refused++;
      const details = { sessionId, result: answer.resultCode, request: entry.request.toString('hex') };
      this.log.error(details, 'the server refused a spooled charging request');
    }
    if (next) this.send(next);
    const followUp = this.options.followUp?.(entry, answered);
    if (followUp) this.add(followUp, watcher);
    else watcher?.answered?.(answered);
    this.pump();
    if (this.isIdle) this.becameIdle?.();
  }

  private retry(delivery: Delivery, mayHaveArrived: boolean, peer: string | undefined): void {
    if (this.isStopped) return;
    delivery.mayHaveArrived = mayHaveArrived;
    delivery.peer = peer ?? delivery.peer;
    this.failed.push(delivery);
    this.retryTimer ??= this.node.clock.after(RETRY_MS, () => {
      const due = this.failed.sort((one, other) => one.id - other.id);
      this.failed = [];
      this.retryTimer = undefined;
      for (const each of due) this.send(each);
    });
    if (this.isIdle) this.becameIdle?.();
  }
}

/** Protocol errors, the base protocol's transient failures, and 5012, which servers give while their database is down. */
export function isTransient({ resultCode = 0 }: DiameterMessage): boolean {
  return (
    (resultCode >= 3000 && resultCode < DiameterResult.EndUserServiceDenied) ||
    resultCode === DiameterResult.UnableToComply
  );
}
