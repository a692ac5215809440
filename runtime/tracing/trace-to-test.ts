import { Document, isCollection, isScalar, visit } from 'yaml';
import type { Program, Subject } from '../../dsl/program.ts';
import { parseSelectionKey } from '../../dsl/selection-key.ts';
import { parseEndpoint } from '../host/endpoint.ts';
import { UserError } from '../host/errors.ts';
import { formatDuration } from '../lab/behaviour.ts';
import { PEER_KINDS } from '../lab/checks.ts';
import { isMap, merge, plainDigits } from '../lab/data.ts';
import type { Data, RecordedMessage, TestDraft } from '../lab/peer.ts';
import { ss7FromTrace } from '../lab/ss7/from-trace.ts';
import { registrationsFromTrace } from '../lab/stores/from-trace.ts';
import { chooseStandIns, type NumberRules, replaceNumbers } from './stand-in-numbers.ts';
import type { SavedTest, Trace } from './trace.ts';
import { hideText } from './wires.ts';

/** A shorter gap between two messages is the network's, not a peer's or a timer's. */
const SHORTEST_WAIT_MS = 100;
const TIMER_MARGIN_MS = 1000;
const LONGEST_INLINE = 90;
/** These rebuild what belongs to no single kind of peer. */
const ACROSS_PEERS = [ss7FromTrace, registrationsFromTrace];

interface DraftStep {
  readonly message: RecordedMessage;
  readonly isSent: boolean;
  readonly text: string;
  readonly details: Data;
}

class Draft implements TestDraft {
  peers: Data = {};
  subscribers: Data = {};
  readonly steps: DraftStep[] = [];
  readonly numbers = new Set<string>();

  peer(name: string, config: Data): void {
    this.peers = merge(this.peers, { [name]: config });
  }

  subscriber(number: string, data: Data): void {
    this.subscribers = merge(this.subscribers, { [number]: data });
    this.personal(number);
  }

  sends(message: RecordedMessage, peer: string, name: string, details: Data = {}): void {
    this.steps.push({ message, isSent: true, text: `${peer} sends ${name}`, details });
  }

  receives(message: RecordedMessage, peer: string, name: string, details: Data = {}): void {
    this.steps.push({ message, isSent: false, text: `${peer} receives ${name}`, details });
  }

  personal(digits: string): void {
    this.numbers.add(plainDigits(digits));
  }
}

/** Writes the test that plays a traced session again. `program` says which numbers the scripts tell apart. */
export function traceToTest<S extends Subject>(
  trace: Trace,
  program: Program<S>,
  { keepNumbers = false } = {},
): SavedTest {
  if (trace.durationMs === undefined) throw new UserError(`session ${trace.id} has not ended yet`);
  if (trace.droppedSteps > 0)
    throw new UserError(`the trace of session ${trace.id} is incomplete, because it was full`);
  const messages = recordedMessages(trace);
  const draft = new Draft();
  for (const number of [trace.callingNumber, trace.calledNumber]) if (number) draft.personal(number);
  for (const kind of PEER_KINDS.values()) kind.fromTrace?.(messages, draft);
  for (const rebuild of ACROSS_PEERS) rebuild(messages, draft);
  if (!draft.steps.some(({ isSent }) => isSent))
    throw new UserError(`no simulated peer can start session ${trace.id} again`);
  if (draft.steps.every(({ isSent }) => isSent)) {
    throw new UserError(
      `session ${trace.id} sent nothing; if it handed its message over, save the session that took it`,
    );
  }

  const steps = timed(
    draft.steps.toSorted((one, other) => messages.indexOf(one.message) - messages.indexOf(other.message)),
  );
  const outcome = {
    plan: parseSelectionKey(trace.key)?.planId || undefined,
    failure: trace.failure ? { not: null } : null,
  };
  const test = {
    name: `${trace.title}, as traced on revision ${trace.revision}`,
    peers: Object.fromEntries(Object.entries(draft.peers).map(([name, config]) => [name, tidy(config) ?? {}])),
    subscribers: Object.keys(draft.subscribers).length > 0 ? draft.subscribers : undefined,
    steps: [...steps, { expect: outcome }],
    finally: ['everyone hangs up', 'wait 2m'],
  };
  const standIns = keepNumbers ? new Map<string, string>() : chooseStandIns(draft.numbers, rulesOf(trace, program));
  const replaced = JSON.parse(replaceNumbers(JSON.stringify(test), standIns));
  return { text: toYaml({ tests: [replaced] }), standIns: Object.fromEntries(standIns) };
}

function recordedMessages({ steps, withText }: Trace): RecordedMessage[] {
  return steps.flatMap((step) => {
    if (step.kind !== 'message') return [];
    const kept = step.base64 === undefined ? undefined : Buffer.from(step.base64, 'base64');
    const bytes = kept && withText ? hideText(step.protocol, kept) : kept;
    const [local, remote] = [step.local, step.remote].map((end) => parseEndpoint(end ?? ''));
    return [{ ...step, bytes, detail: kept ? undefined : step.decoded, local, remote }];
  });
}

function timed(steps: readonly DraftStep[]): unknown[] {
  let nowMs = 0;
  return steps.flatMap(({ message, isSent, text, details }) => {
    const gapMs = message.atMs - nowMs >= SHORTEST_WAIT_MS ? Math.round(message.atMs - nowMs) : 0;
    nowMs += gapMs;
    const within = gapMs > 0 && !isSent ? formatDuration(gapMs + TIMER_MARGIN_MS) : undefined;
    const content = tidy({ ...details, within });
    return [...(gapMs > 0 && isSent ? [`wait ${formatDuration(gapMs)}`] : []), content ? { [text]: content } : text];
  });
}

/** Without the entries that say nothing. */
function tidy(value: unknown): Data | undefined {
  const says = (item: unknown) => item !== undefined && !(isMap(item) && Object.keys(item).length === 0);
  const entries = Object.entries(value as Data).filter(([key, item]) =>
    key === 'headers' ? says(item) : item !== undefined,
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function rulesOf<S extends Subject>({ steps }: Trace, program: Program<S>): NumberRules {
  const keys = steps.flatMap((step) => (step.kind === 'key' && parseSelectionKey(step.key)) || []);
  const conditions = program.sites.filter(({ kind }) => kind === 'condition');
  return {
    lists: [...new Set(keys.flatMap((key) => program.scopeFor(key).lists))].filter((list) => list !== undefined),
    literals: conditions.flatMap(({ text }) => text.match(/(?<=")\d+(?=")/g) ?? []),
  };
}

function toYaml(content: object): string {
  const document = new Document(content, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_key, { key, value }) {
      const text = JSON.stringify(value);
      const isShort = text.length <= LONGEST_INLINE && !text.includes('\\n');
      if (isCollection(value) && isShort && isScalar(key) && key.value !== 'steps') value.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}
