import type { Location } from '../../dsl/program.ts';
import { printable } from '../cli/colour.ts';
import { drawLadder, type Rung } from './ladder.ts';
import type { FeatureOutcome, Trace, TraceStep, TraceSummary } from './trace.ts';

const OUTCOME_WORDS: Readonly<Record<FeatureOutcome, string>> = {
  succeeded: '',
  warned: 'warned',
  cannotStart: 'could not start',
  failed: 'failed',
  timedOut: 'timed out',
  aborted: 'aborted',
  pending: 'still waiting',
};

export function summaryLine({ id, startedAt, durationMs, callingNumber, title, key, failure }: TraceSummary): string {
  const state = durationMs === undefined ? 'in progress' : `${(durationMs / 1000).toFixed(3)}s`;
  const parts = [id, new Date(startedAt).toISOString(), callingNumber && `from ${callingNumber}`, title, key, state];
  return printable([...parts, failure && `failed: ${failure}`].filter(Boolean).join('  '));
}

/** The ladder, with each step of the scripts beside the gateway's line. */
export function traceLines(trace: Trace, { withMessages = false } = {}): string[] {
  const rungs = trace.steps.flatMap((step): Rung[] => {
    const { atMs } = step;
    if (step.kind !== 'message') return notesOf(step).map((note) => ({ atMs, note }));
    const content = withMessages ? contentLines(step.decoded).map((line) => ({ atMs, note: `    ${line}` })) : [];
    return [{ atMs, party: step.party, toGateway: step.direction === 'in', label: compact(step.summary) }, ...content];
  });
  const dropped = trace.droppedSteps > 0 ? [`The trace was full: ${trace.droppedSteps} later steps are left out.`] : [];
  return [summaryLine(trace), `revision ${trace.revision}`, '', ...drawLadder(rungs), ...dropped];
}

/** What a step of the scripts did, in a line or more. */
export function notesOf(step: TraceStep): string[] {
  switch (step.kind) {
    case 'key':
      return [`key ${step.key}`];
    case 'event':
      return step.timer === undefined ? [] : [`timer ${step.timer}`];
    case 'block':
      return [`${step.phase} ${step.point}, plan "${step.plan}"${at(step.location)}`];
    case 'statement':
      return [`  ${step.text}${at(step.location)}`];
    case 'condition':
      return [`  ${step.text} → ${step.value}${at(step.location)}`];
    case 'feature': {
      const outcome = [OUTCOME_WORDS[step.outcome], step.detail].filter(Boolean).join(': ');
      const time = step.durationMs >= 1 ? ` in ${Math.round(step.durationMs)} ms` : '';
      const changes = step.changes.map(
        ({ field, to }) => `    ${field} = ${to === null ? 'unset' : JSON.stringify(to)}`,
      );
      return [`  ${step.text}${outcome && ` → ${outcome}`}${time}${at(step.location)}`, ...changes];
    }
    default:
      return [];
  }
}

/** Of a SIP URI, only a number says anything that the ladder does not. */
function compact(summary: string): string {
  return summary.replace(/ (?:sips?|tel):(\+?[\d*#%-]+(?=[@;]|$))?\S*$/, (_uri, number) =>
    number ? ` ${number}` : '',
  );
}

function at({ file, line }: Location): string {
  return `  (${file}:${line})`;
}

function contentLines(decoded: unknown): string[] {
  if (decoded === undefined) return [];
  return (typeof decoded === 'string' ? decoded : JSON.stringify(decoded, undefined, 2)).trimEnd().split(/\r?\n/);
}
