import { type Block, type FeatureCall, Outcome, type Site } from '../../dsl/program.ts';
import { formatSelectionKey, type SelectionKey } from '../../dsl/selection-key.ts';
import { isTimer, type SessionEvent } from '../api/events.ts';
import { Slot } from '../engine/engine-fields.ts';
import type { LiveSession } from '../engine/live-session.ts';
import type { ObservedMessage, SessionObserver } from '../engine/observer.ts';
import { formatEndpoint } from '../host/endpoint.ts';
import { toJson } from '../lab/data.ts';
import type { FeatureOutcome, FeatureStep, FieldChange, Trace, TraceStep, TraceSummary } from './trace.ts';
import { decodeWire, hideText } from './wires.ts';

const MAX_STEPS = 5000;
const MAX_BYTES = 1 << 20;
/** Roughly what a step takes in memory, beside its message. */
const STEP_BYTES = 200;

const OUTCOMES: Readonly<Record<Outcome | 'aborted', FeatureOutcome>> = {
  [Outcome.Succeeded]: 'succeeded',
  [Outcome.Warned]: 'warned',
  [Outcome.CannotStart]: 'cannotStart',
  [Outcome.Failed]: 'failed',
  [Outcome.TimedOut]: 'timedOut',
  [Outcome.Pending]: 'pending',
  aborted: 'aborted',
};

type Running = { -readonly [Key in keyof FeatureStep]: FeatureStep[Key] } & { readonly atMs: number };

/** Writes down what one session does. Message text is overwritten as it comes in, so it is never held. */
export class Recorder implements SessionObserver {
  readonly id: string;
  readonly steps: TraceStep[] = [];
  size = 0;
  private droppedSteps = 0;
  private running: { readonly step: Running; readonly before: readonly unknown[] } | undefined;
  /** Takes the session's place once that has ended, so that a kept trace holds no session and no revision. */
  private subject: LiveSession | TraceSummary;

  constructor(
    session: LiveSession,
    private readonly withText: boolean,
  ) {
    this.id = session.id;
    this.subject = session;
    this.keyChanged(session.key);
  }

  get summary(): TraceSummary {
    const { subject } = this;
    if (!('values' in subject)) return subject;
    return {
      id: this.id,
      startedAt: subject.startedAt,
      durationMs: subject.ended ? this.elapsedMs : undefined,
      revision: subject.revision,
      key: formatSelectionKey(subject.key),
      callingNumber: subject.values[Slot.CallingNumber] as string | undefined,
      calledNumber: subject.values[Slot.CalledNumber] as string | undefined,
      title: this.steps.find((step) => step.kind === 'message')?.summary ?? subject.family,
      failure: subject.failure,
      withText: this.withText,
      droppedSteps: this.droppedSteps,
    };
  }

  get trace(): Trace {
    const steps = this.steps.map((step) =>
      step.kind === 'message' && step.base64
        ? { ...step, decoded: decodeWire(step.protocol, Buffer.from(step.base64, 'base64')) }
        : step,
    );
    return { ...this.summary, steps };
  }

  eventStarted(event: SessionEvent): void {
    const timer = isTimer(event) ? event.name : undefined;
    this.add({ kind: 'event', atMs: this.elapsedMs, event: event.kind, leg: event.leg?.name, timer });
  }

  keyChanged(key: SelectionKey): void {
    this.add({ kind: 'key', atMs: this.elapsedMs, key: formatSelectionKey(key) });
  }

  blockStarted({ point, phase, plan, location }: Block<LiveSession>): void {
    this.add({ kind: 'block', atMs: this.elapsedMs, point, phase, plan, location });
  }

  statement({ kind, text, location }: Site): void {
    if (kind === 'call' || kind === 'return') this.add({ kind: 'statement', atMs: this.elapsedMs, text, location });
  }

  condition({ text, location }: Site, value: boolean): void {
    this.add({ kind: 'condition', atMs: this.elapsedMs, text, value, location });
  }

  featureStarted({ feature: name, site: { text, location } }: FeatureCall): void {
    const atMs = this.elapsedMs;
    const step: Running = {
      kind: 'feature',
      atMs,
      name,
      text,
      location,
      outcome: 'pending',
      durationMs: 0,
      changes: [],
    };
    this.running = { step, before: this.session?.values.slice() ?? [] };
    this.add(step);
  }

  featureEnded(_call: FeatureCall, outcome: Outcome | 'aborted', detail: string | undefined): void {
    if (!this.running) return;
    const { step, before } = this.running;
    this.running = undefined;
    step.outcome = OUTCOMES[outcome];
    step.detail = detail;
    step.durationMs = this.elapsedMs - step.atMs;
    step.changes = this.changesSince(before);
  }

  message({ direction, protocol, party, summary, bytes, detail, local, remote, target }: ObservedMessage): void {
    const base64 = (bytes && (this.withText ? bytes : hideText(protocol, bytes)))?.toString('base64');
    const json = bytes || detail === undefined ? undefined : toJson(detail);
    this.add(
      {
        kind: 'message',
        atMs: this.elapsedMs,
        direction,
        protocol,
        party,
        summary,
        base64,
        decoded: json && JSON.parse(json),
        local: local && formatEndpoint(local),
        remote: remote && formatEndpoint(remote),
        target,
      },
      (base64 ?? json ?? '').length,
    );
  }

  ended(): void {
    this.subject = this.summary;
  }

  private get session(): LiveSession | undefined {
    return 'values' in this.subject ? this.subject : undefined;
  }

  /** What a leg sends after its session has ended counts as sent at the end. */
  private get elapsedMs(): number {
    const { subject } = this;
    return 'values' in subject ? subject.now() - subject.startedAt : (subject.durationMs ?? 0);
  }

  private add(step: TraceStep, contentBytes = 0): void {
    if (this.steps.length >= MAX_STEPS || this.size >= MAX_BYTES) this.droppedSteps++;
    else {
      this.steps.push(step);
      this.size += STEP_BYTES + contentBytes;
    }
  }

  private changesSince(before: readonly unknown[]): FieldChange[] {
    const changes: FieldChange[] = [];
    const { session } = this;
    session?.values.forEach((value, slot) => {
      if (value === before[slot]) return;
      const field = session.activeRevision.program.fields[slot]?.name ?? '';
      const isHidden = !this.withText && field.includes('Text');
      changes.push({ field, from: shownValue(before[slot], isHidden), to: shownValue(value, isHidden) });
    });
    return changes;
  }
}

/** Object fields carry whole messages between features, text included. */
function shownValue(value: unknown, hidesText: boolean): unknown {
  if (hidesText && typeof value === 'string') return 'x'.repeat(value.length);
  return typeof value === 'object' && value !== null ? '{…}' : (value ?? null);
}
