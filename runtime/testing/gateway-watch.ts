import { formatSelectionKey } from '../../dsl/selection-key.ts';
import type { LiveSession } from '../engine/live-session.ts';
import type { Gateway } from '../gateway/gateway.ts';
import { UserError } from '../host/errors.ts';
import type { Data } from '../lab/peer.ts';
import type { Recorder } from '../tracing/recorder.ts';
import type { Trace } from '../tracing/trace.ts';
import { compare } from './compare.ts';
import type { CoverageTally } from './coverage.ts';
import { type Expectation, PROBES } from './expectation.ts';
import type { Difference } from './results.ts';
import { MAX_EVENTS_PER_STEP, type Observations, TestObserver } from './test-observer.ts';

const SESSION_KEYS = ['fields', 'plan', 'key', 'failure'];

/** Follows every session of a gateway under test, so that `expect` can look inside. */
export class GatewayWatch {
  private readonly sessions = new Map<LiveSession, Recorder>();
  private readonly seen: Observations;
  private readonly probes: ReadonlyMap<string, (expected: unknown) => unknown>;

  constructor(
    private readonly gateway: Gateway,
    private readonly logs: readonly string[],
    coverage: CoverageTally | undefined,
  ) {
    this.seen = { ran: new Set(), coverage, eventsInStep: 0 };
    gateway.engine.listeners.push({
      sessionStarted: (session) => {
        const observer = new TestObserver(session, this.seen);
        session.observer = observer;
        this.sessions.set(session, observer);
      },
    });
    this.probes = new Map(PROBES.map((probe) => [probe.key, probe.watch(gateway)]));
  }

  get traces(): Trace[] {
    return [...this.sessions.values()].map(({ trace }) => trace);
  }

  stepEnded(): void {
    const { eventsInStep } = this.seen;
    this.seen.eventsInStep = 0;
    if (eventsInStep > MAX_EVENTS_PER_STEP) {
      throw new UserError(
        `sessions handled over ${MAX_EVENTS_PER_STEP} events in this step; does a script go round in circles?`,
      );
    }
  }

  differencesFrom({ ran = [], notRan = [], session, counters = {}, ...rest }: Expectation): Difference[] {
    const { engine } = this.gateway;
    const allRun = `ran: ${[...this.seen.ran].join(', ') || 'no feature'}`;
    const ofSession = Object.entries(rest).filter(([key]) => SESSION_KEYS.includes(key));
    const others = Object.entries(rest).filter(([key]) => !SESSION_KEYS.includes(key));
    const present = (key: string, expected: unknown) => {
      if (key === 'sessions') return engine.sessions.size;
      return key === 'logs' ? this.logs.join('\n') : this.probes.get(key)?.(expected);
    };
    return [
      ...[ran]
        .flat()
        .flatMap((name) =>
          this.seen.ran.has(name) ? [] : [{ path: 'ran', expected: `${name} to run`, actual: allRun }],
        ),
      ...[notRan]
        .flat()
        .flatMap((name) =>
          this.seen.ran.has(name) ? [{ path: 'notRan', expected: `${name} not to run`, actual: allRun }] : [],
        ),
      ...Object.entries(counters).flatMap(([name, expected]) => {
        const [feature = '', counter = ''] = name.split(/\.(.*)/);
        return compare(expected, engine.counters.get(feature)?.[counter]?.value ?? 0, `counters.${name}`);
      }),
      ...(ofSession.length > 0 ? this.nearestSession(Object.fromEntries(ofSession), session) : []),
      ...others.flatMap(([key, expected]) => compare(expected, present(key, expected), key)),
    ];
  }

  /** What each session that has not ended is waiting for. */
  leftBehind(): string[] {
    return [...this.gateway.engine.sessions].map((session) => {
      const legs = session.legs.map(({ name }) => `the leg ${name}`);
      const waits = [...legs, ...session.timerNames.map((name) => `the timer ${name}`)].join(', ');
      return `${this.sessions.get(session)?.summary.title ?? session.family}, kept open by ${waits || 'a request that has no answer yet'}`;
    });
  }

  private nearestSession(expected: Data, number: number | undefined): Difference[] {
    const all = [...this.sessions.keys()];
    const candidates = number === undefined ? all.reverse() : all.slice(number - 1, number);
    const [nearest] = candidates.map((one) => compare(expected, describe(one))).sort((a, b) => a.length - b.length);
    return nearest ?? [{ path: 'session', expected: `session ${number ?? 1}`, actual: `${all.length} started` }];
  }
}

function describe({ activeRevision, values, key, failure }: LiveSession): Data {
  // As in scripts, a flag that is unset is false.
  const fields = activeRevision.program.fields.map(({ name, type }, slot) => [
    name,
    values[slot] ?? (type === 'boolean' ? false : undefined),
  ]);
  return { fields: Object.fromEntries(fields), plan: key.planId, key: formatSelectionKey(key), failure };
}
