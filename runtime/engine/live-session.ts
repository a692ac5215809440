import { type Family, PHASES, type Phase, POINTS_BY_FAMILY, type Point, type Trigger } from '../../dsl/points.ts';
import type { Block, BlockResult, Outcome, Scope, Subject } from '../../dsl/program.ts';
import type { KeyPart, SelectionKey } from '../../dsl/selection-key.ts';
import { isTimer, type SessionEvent } from '../api/events.ts';
import type { ReleaseCause } from '../api/leg.ts';
import type { Session, TimerOptions } from '../api/session.ts';
import type { Random } from '../host/host.ts';
import type { Engine, SessionStart } from './engine.ts';
import { Slot } from './engine-fields.ts';
import { EventLoop } from './event-loop.ts';
import type { FeatureRun } from './feature-run.ts';
import type { LiveLeg } from './live-leg.ts';
import type { SessionObserver } from './observer.ts';
import type { Revision } from './revision.ts';
import { SessionFailures } from './session-failures.ts';
import { SessionTimers } from './session-timers.ts';

const END = { event: { kind: 'end' }, trigger: 'end' } as const;
const FAILURE: ReleaseCause = { failed: true, status: 500 };

/** A session's state and life cycle. Features see it as `Session`; adapters and the event loop use the rest. */
export class LiveSession implements Session, Subject {
  readonly startedAt: number;
  readonly values: unknown[];
  readonly legs: LiveLeg[] = [];
  family: Family;
  key: SelectionKey;
  scope: Scope<LiveSession>;
  observer: SessionObserver | undefined = undefined;
  continuation: unknown = undefined;
  /** Its place among the engine's sessions. */
  position = -1;
  private stage: 'new' | 'active' | 'closing' | 'ended' = 'new';
  private readonly loop = new EventLoop(this);
  private endCause: ReleaseCause | undefined = undefined;
  private failureRecord: SessionFailures | undefined = undefined;
  private holds = 0;
  private token: string | undefined = undefined;
  private timers: SessionTimers | undefined = undefined;
  private attachments: Map<object, unknown> | undefined = undefined;
  private failureHandlers: (() => void)[] | undefined = undefined;
  private endHandlers: (() => void)[] | undefined = undefined;

  constructor(
    readonly engine: Engine,
    readonly activeRevision: Revision,
    { family, sessionType, callingNumber, calledNumber }: SessionStart,
  ) {
    this.startedAt = engine.host.clock.now();
    this.values = activeRevision.blankValues.slice();
    this.values[Slot.CallingNumber] = callingNumber;
    this.values[Slot.CalledNumber] = calledNumber;
    this.family = family;
    this.key = { platform: engine.options.platform, network: '', sessionType, planId: '', subscription: '' };
    this.scope = activeRevision.program.scopeFor(this.key);
  }

  get id(): string {
    this.token ??= this.random.token();
    return this.token;
  }

  get revision(): string {
    return this.activeRevision.id;
  }

  get event(): SessionEvent {
    return this.loop.event;
  }

  get point(): Point {
    return this.loop.point;
  }

  get phase(): Phase {
    return this.loop.phase;
  }

  get random(): Random {
    return this.engine.host.random;
  }

  get maxLoopTurns(): number {
    return this.engine.options.maxLoopTurns;
  }

  get ending(): boolean {
    return this.endCause !== undefined;
  }

  get failures(): SessionFailures {
    this.failureRecord ??= new SessionFailures(this);
    return this.failureRecord;
  }

  get failure(): string | undefined {
    return this.failureRecord?.critical;
  }

  /** Whether a script has paused for a feature. */
  get isWaiting(): boolean {
    return this.loop.isWaiting;
  }

  get timerNames(): string[] {
    return this.timers?.names ?? [];
  }

  get ended(): boolean {
    return this.stage === 'ended';
  }

  now(): number {
    return this.engine.host.clock.now();
  }

  setKey(part: KeyPart, value: string): void {
    if (this.key[part] === value) return;
    this.key = { ...this.key, [part]: value };
    this.scope = this.activeRevision.program.scopeFor(this.key);
    this.observer?.keyChanged(this.key);
  }

  leg(name: string): LiveLeg | undefined {
    return this.legs.find((leg) => leg.name === name);
  }

  startTimer(name: string, delayMs: number, options?: TimerOptions): void {
    if (this.ended) return;
    this.timers ??= new SessionTimers(this.engine.host.clock, (event) => this.post(event, 'timer'));
    this.timers.start(name, delayMs, options?.keepsSessionAlive ?? true);
  }

  cancelTimer(name: string): void {
    this.timers?.cancel(name);
  }

  hasTimer(name: string): boolean {
    return this.timers?.has(name) ?? false;
  }

  correlate(key: string): boolean {
    const holder = this.engine.correlations.get(key);
    if (holder || this.ended) return holder === this;
    this.engine.correlations.set(key, this);
    this.onEnd(() => this.uncorrelate(key));
    return true;
  }

  uncorrelate(key: string): void {
    if (this.engine.correlations.get(key) === this) this.engine.correlations.delete(key);
  }

  handOver(key: string, legName: string): boolean {
    const { event } = this;
    const leg = event.leg as LiveLeg | undefined;
    const holder = this.engine.correlations.get(key);
    if (leg?.session !== this || leg.ended || holder?.stage !== 'active' || holder === this) return false;
    if (leg.linked) leg.linked.queue.length = 0;
    leg.unlink();
    leg.name = legName;
    leg.session = holder;
    this.legs.splice(this.legs.indexOf(leg), 1);
    holder.legs.push(leg);
    this.end();
    holder.post(event, 'request');
    return true;
  }

  end(cause: ReleaseCause = {}): void {
    this.endCause ??= cause;
    this.loop.nudge();
  }

  onCriticalFailure(handler: () => void): void {
    this.failureHandlers ??= [];
    this.failureHandlers.push(handler);
  }

  /** Queues an event. Without a trigger no block runs, but its leg still sees it and queues are still sent. */
  post(event: SessionEvent, trigger: Trigger | undefined): void {
    if (this.stage === 'new' || this.stage === 'active') this.loop.post(event, trigger);
  }

  /** Sends what was queued or released from outside an event, and ends the session if nothing is left. */
  nudge(): void {
    this.loop.nudge();
  }

  /** The initiator has given up: aborts the feature that waits, if any, so that posted events are handled now. */
  interrupt(): void {
    this.loop.interrupt();
  }

  /** Keeps the session from ending by itself, as for a charging request, until the result is called. */
  hold(): () => void {
    let held = true;
    this.holds++;
    return () => {
      if (!held) return;
      held = false;
      this.holds--;
      this.loop.nudge();
    };
  }

  /** Runs after `SipEndSession`. */
  onEnd(handler: () => void): void {
    this.endHandlers ??= [];
    this.endHandlers.push(handler);
  }

  /** The state that a feature or a service keeps in this session, made on first use. */
  attachment<State>(owner: object, create: () => State): State {
    this.attachments ??= new Map();
    if (!this.attachments.has(owner)) this.attachments.set(owner, create());
    return this.attachments.get(owner) as State;
  }

  waitFor(run: FeatureRun): void {
    this.loop.waitFor(run);
  }

  resume(outcome: Outcome): void {
    this.loop.resume(outcome);
  }

  legEnded(leg: LiveLeg): void {
    this.legs.splice(this.legs.indexOf(leg), 1);
    if (this.hasBlockFor('legEnd')) this.post({ kind: 'legEnd', leg }, 'legEnd');
    this.loop.nudge();
  }

  instructionFailed(leg: LiveLeg, cause: string): void {
    this.failures.sendFailed(leg.name, cause);
    const event = { kind: 'instructionFailure', leg, cause };
    // A block that answers a failure with the same faulty message must not loop.
    if (this.event.kind === event.kind) this.end(FAILURE);
    else this.post(event, 'instructionFailure');
  }

  failCritically({ location }: Block<LiveSession>, result: BlockResult): void {
    if (this.failure !== undefined) return;
    this.failures.blockFailed(location, result);
    this.endCause = FAILURE;
    for (const leg of this.legs) leg.queue.length = 0;
    if (this.stage === 'active') this.callEach(this.failureHandlers);
  }

  /** The points that the event passes. */
  beginEvent(event: SessionEvent, trigger: Trigger | undefined): readonly Point[] | undefined {
    if (this.stage === 'new') {
      this.stage = 'active';
      for (const listener of this.engine.listeners) listener.sessionStarted?.(this);
    }
    const isTimerEvent = isTimer(event);
    if (isTimerEvent && !this.timers?.take(event)) return undefined;
    const { values } = this;
    values[Slot.EventMethod] = values[Slot.EventStatus] = undefined;
    values[Slot.EventLeg] = event.leg?.name;
    values[Slot.EventTimer] = isTimerEvent ? event.name : undefined;
    if (trigger) this.observer?.eventStarted(event);
    (event.leg as LiveLeg | undefined)?.beforeEvent(event);
    return trigger && POINTS_BY_FAMILY[this.family][trigger];
  }

  finishEvent(event: SessionEvent): void {
    const leg = event.leg as LiveLeg | undefined;
    if (leg?.session === this) leg.afterEvent(event);
    const cause = this.stage === 'closing' ? (this.endCause ?? {}) : this.endCause;
    if (cause) this.timers?.cancelAll();
    // Sending can end a leg, which takes it out of the list, and a leg that was linked to it then has to look again.
    for (let count = Number.POSITIVE_INFINITY; this.legs.length < count && count > 0; ) {
      count = this.legs.length;
      for (const each of this.legs.slice()) {
        if (cause) each.release(cause);
        each.flush();
      }
    }
  }

  /** What is left to do once no event waits. */
  closingEvent(): typeof END | undefined {
    if (this.stage === 'closing') this.dispose();
    if (this.stage !== 'active') return undefined;
    const isAwaited = this.legs.length > 0 || this.holds > 0 || this.timers?.keepSessionAlive;
    if (isAwaited && !this.ending) return undefined;
    this.stage = 'closing';
    return END;
  }

  private dispose(): void {
    this.stage = 'ended';
    this.timers?.cancelAll();
    this.callEach(this.endHandlers);
    this.observer?.ended();
    this.engine.sessionEnded(this);
  }

  private hasBlockFor(trigger: Trigger): boolean {
    const first = (POINTS_BY_FAMILY[this.family][trigger][0]?.index ?? 0) * PHASES.length;
    const { blocks } = this.scope;
    return (blocks[first] ?? blocks[first + 1] ?? blocks[first + 2]) !== undefined;
  }

  private callEach(handlers: readonly (() => void)[] = []): void {
    for (const handler of handlers) {
      try {
        handler();
      } catch (error) {
        this.failures.handlerFailed(error);
      }
    }
  }
}
