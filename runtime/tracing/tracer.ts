import { KEY_PARTS, parseSelectionKey, type SelectionKey } from '../../dsl/selection-key.ts';
import type { Engine } from '../engine/engine.ts';
import { Slot } from '../engine/engine-fields.ts';
import type { LiveSession } from '../engine/live-session.ts';
import type { EngineListener } from '../engine/observer.ts';
import { UserError } from '../host/errors.ts';
import { Recorder } from './recorder.ts';
import type { ActiveTraceRule, Trace, TraceList, TraceRule } from './trace.ts';

const MAX_TRACES = 500;
const MAX_BYTES = 32 << 20;
/** Sessions followed at once, including those that may yet turn out to be on another plan. */
const MAX_FOLLOWED = 2000;
const MAX_RULES = 32;
const SAMPLE_STEPS = 1_000_000;

interface Rule {
  readonly shown: ActiveTraceRule;
  readonly key: Partial<SelectionKey>;
}

/** Traces the sessions that its rules choose, and keeps the latest. Without a rule, sessions pay nothing. */
export class Tracer implements EngineListener {
  private rules: Rule[] = [];
  private lastRuleId = 0;
  private readonly followed = new Map<LiveSession, { recorder: Recorder; rules: Rule[] }>();
  private readonly finished: { recorder: Recorder; position: number; size: number; ruleIds: number[] }[] = [];
  private finishedBytes = 0;
  private lastPosition = 0;

  constructor(private readonly engine: Engine) {
    engine.listeners.push(this);
  }

  get activeRules(): ActiveTraceRule[] {
    return this.unexpired().map(({ shown }) => shown);
  }

  addRule(rule: TraceRule, lifetimeMs?: number): ActiveTraceRule {
    if (this.unexpired().length >= MAX_RULES) throw new UserError(`there are ${MAX_RULES} tracing rules already`);
    const key = rule.plan?.includes(':') ? parseSelectionKey(rule.plan) : { planId: rule.plan };
    if (!key) throw new UserError(`"${rule.plan}" is neither a plan ID nor a selection key`);
    const number = rule.number?.replace(/[-+.() ]/g, '');
    if (number !== undefined && !/^[\d*#]+$/.test(number)) throw new UserError(`"${rule.number}" is not a number`);
    const { clock } = this.engine.host;
    const id = ++this.lastRuleId;
    const shown = { ...rule, number, id, expiresAt: lifetimeMs ? clock.now() + lifetimeMs : undefined };
    this.rules.push({ shown, key });
    return shown;
  }

  /** One rule, or all. Gives how many went. */
  removeRules(id?: number): number {
    const going = this.rules.filter(({ shown }) => id === undefined || shown.id === id);
    this.rules = this.rules.filter((rule) => !going.includes(rule));
    return going.length;
  }

  /** With `after` or `rule`, only the sessions that have ended: since that cursor, or chosen by that rule. */
  list({ after, rule }: { after?: number; rule?: number } = {}): TraceList {
    const ended = this.finished
      .filter(({ position, ruleIds }) => position > (after ?? 0) && (rule === undefined || ruleIds.includes(rule)))
      .map(({ recorder }) => recorder);
    const recorders = after === undefined && rule === undefined ? [...ended, ...this.inProgress()] : ended;
    return { traces: recorders.map(({ summary }) => summary), cursor: this.lastPosition };
  }

  /** By the start of its ID, or the latest for `last`. */
  find(id: string): Trace | undefined {
    const all = [...this.inProgress(), ...this.finished.map(({ recorder }) => recorder)];
    return all.findLast((recorder) => id === 'last' || recorder.id.startsWith(id))?.trace;
  }

  sessionStarted(session: LiveSession): void {
    if (this.rules.length === 0 || this.followed.size >= MAX_FOLLOWED) return;
    const rules = this.unexpired().filter((rule) => this.mayChoose(rule.shown, session));
    if (rules.length === 0) return;
    // Text is kept only for a session that a rule with text is sure to choose, or where every candidate wants it.
    const withText =
      rules.every(({ shown }) => shown.withText) || rules.some((rule) => rule.shown.withText && chooses(rule, session));
    const recorder = new Recorder(session, withText);
    session.observer = recorder;
    this.followed.set(session, { recorder, rules });
  }

  sessionEnded(session: LiveSession): void {
    const entry = session.observer && this.followed.get(session);
    if (!entry) return;
    this.followed.delete(session);
    const ruleIds = entry.rules.filter((rule) => chooses(rule, session)).map(({ shown }) => shown.id);
    if (ruleIds.length === 0) return;
    const { recorder } = entry;
    this.finished.push({ recorder, position: ++this.lastPosition, size: recorder.size, ruleIds });
    this.finishedBytes += recorder.size;
    while (this.finished.length > MAX_TRACES || this.finishedBytes > MAX_BYTES) {
      this.finishedBytes -= this.finished.shift()?.size ?? 0;
    }
  }

  private unexpired(): Rule[] {
    const now = this.engine.host.clock.now();
    this.rules = this.rules.filter(({ shown: { expiresAt } }) => expiresAt === undefined || expiresAt > now);
    return this.rules;
  }

  private inProgress(): Recorder[] {
    return [...this.followed]
      .filter(([session, { rules }]) => rules.some((rule) => chooses(rule, session)))
      .map(([, { recorder }]) => recorder);
  }

  /** Features choose the plan later, and some sessions learn their numbers later, so those must be followed to see. */
  private mayChoose({ number, sample = 1 }: TraceRule, session: LiveSession): boolean {
    if (numbersOf(session).length > 0 && !hasNumber(session, number)) return false;
    return sample >= 1 || this.engine.host.random.integer(SAMPLE_STEPS) < sample * SAMPLE_STEPS;
  }
}

function chooses({ shown, key }: Rule, session: LiveSession): boolean {
  return hasNumber(session, shown.number) && KEY_PARTS.every((part) => !key[part] || key[part] === session.key[part]);
}

function numbersOf({ values }: LiveSession): string[] {
  return [values[Slot.CallingNumber], values[Slot.CalledNumber]].filter((value) => typeof value === 'string');
}

function hasNumber(session: LiveSession, wanted: string | undefined): boolean {
  if (wanted === undefined) return true;
  const prefix = wanted.endsWith('*') ? wanted.slice(0, -1) : undefined;
  return numbersOf(session).some((number) => (prefix === undefined ? number === wanted : number.startsWith(prefix)));
}
