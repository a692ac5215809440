import type { SessionEvent } from '../api/events.ts';
import type { Leg, ReleaseCause } from '../api/leg.ts';
import { messageOf } from '../host/errors.ts';
import type { LiveSession } from './live-session.ts';

/** What all legs share: a name, a link and a queue. A protocol adapter adds how to send and how to hang up. */
export abstract class LiveLeg<Message = unknown> implements Leg<Message> {
  abstract readonly protocol: string;
  linked: LiveLeg | undefined = undefined;
  readonly queue: Message[] = [];
  ended = false;
  detaching = false;
  private releaseCause: ReleaseCause | undefined = undefined;
  private holders: Set<string> | undefined = undefined;

  constructor(
    public session: LiveSession,
    public name: string,
    readonly direction: 'incoming' | 'outgoing',
  ) {
    session.legs.push(this);
  }

  /** Sends one message. Throwing brings the session to `SipInstructionExecutionFailure`. */
  protected abstract transmit(message: Message): void;

  /** Ends the leg on the wire, as its state allows. Whatever remains of that exchange goes on without the session. */
  protected abstract hangUp(cause: ReleaseCause): void;

  /** Before any block sees an event of this leg: the time to queue a copy on the linked leg. */
  beforeEvent(_event: SessionEvent): void {}

  /** After the event's last point, before queues are sent: the time to do what the protocol owes and no feature did. */
  afterEvent(_event: SessionEvent): void {}

  get suspended(): boolean {
    return this.holders !== undefined && this.holders.size > 0;
  }

  get releasing(): boolean {
    return this.releaseCause !== undefined;
  }

  link(other: Leg): void {
    this.unlink();
    other.unlink();
    this.linked = other as LiveLeg;
    this.linked.linked = this;
  }

  unlink(): void {
    if (this.linked) this.linked.linked = undefined;
    this.linked = undefined;
  }

  enqueue(message: Message): void {
    this.queue.push(message);
  }

  drop(message: Message): void {
    const index = this.queue.indexOf(message);
    if (index >= 0) this.queue.splice(index, 1);
  }

  suspend(holder: string): void {
    this.holders ??= new Set();
    this.holders.add(holder);
  }

  resume(holder: string): void {
    this.holders?.delete(holder);
  }

  release(cause: ReleaseCause = {}): void {
    this.releaseCause ??= cause;
    this.unlink();
  }

  /** Sends the queue, unless it is held, then carries out a release. */
  flush(): void {
    if (this.queue.length > 0 && !this.suspended) this.sendQueue();
    if (!this.releaseCause || this.ended) return;
    this.attempt(this.hangUp, this.releaseCause);
    this.finish();
  }

  /** The protocol has nothing more to do on this leg. */
  finish(): void {
    if (this.ended) return;
    this.ended = true;
    this.queue.length = 0;
    this.session.legEnded(this);
  }

  protected sendQueue(): void {
    while (this.queue.length > 0 && !this.ended) this.attempt(this.transmit, this.queue.shift() as Message);
  }

  private attempt<Argument>(action: (argument: Argument) => void, argument: Argument): void {
    try {
      action.call(this, argument);
    } catch (error) {
      this.session.instructionFailed(this, messageOf(error));
    }
  }
}
