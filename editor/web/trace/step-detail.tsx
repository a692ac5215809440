import { stringify } from 'yaml';
import type { FieldChange, MessageStep, TraceStep } from '../../../runtime/tracing/trace.ts';
import { OUTCOMES } from './ladder.tsx';

const showValue = (value: unknown) => (value === null ? 'unset' : JSON.stringify(value));

export function StepDetail({ steps, step }: { steps: readonly TraceStep[]; step: TraceStep }) {
  if (step.kind === 'message') return <Message step={step} />;
  const own = step.kind === 'feature' ? step.changes : [];
  const earlier = new Map<string, FieldChange>();
  for (const before of steps.slice(0, steps.indexOf(step))) {
    for (const change of before.kind === 'feature' ? before.changes : []) earlier.set(change.field, change);
  }
  for (const { field } of own) earlier.delete(field);
  return (
    <>
      {step.kind === 'feature' && (
        <p class={OUTCOMES[step.outcome].tone}>
          {step.name} {OUTCOMES[step.outcome].text}
          {step.detail && `: ${step.detail}`}
        </p>
      )}
      {own.length + earlier.size === 0 && <p class="muted">No feature has changed a field so far.</p>}
      <table class="changes" aria-label="Fields">
        <tbody>
          {[...own, ...[...earlier.values()].reverse()].map((change) => (
            <tr key={change.field} class={own.includes(change) ? 'changed' : ''}>
              <th class="field-name">{change.field}</th>
              <td>
                {own.includes(change) && <span class="muted">{showValue(change.from)} → </span>}
                {showValue(change.to)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

function Message({ step: { decoded, summary, direction, party, remote, protocol } }: { step: MessageStep }) {
  const text = typeof decoded === 'string' ? decoded : stringify(decoded ?? summary, { lineWidth: 0 });
  return (
    <>
      <p class="muted">
        {protocol.toUpperCase() || 'Message'} {direction === 'in' ? 'from' : 'to'} {party} {remote && `(${remote})`}
      </p>
      <pre>
        {text.split(/\r?\n/).map((line, index) => {
          const [, name = '', rest = line] = /^([\s-]*[\w.-]+:)((?:\s.*)?)$/.exec(line) ?? [];
          return (
            <span key={index}>
              <span class="feature-name">{name}</span>
              {rest || (name ? '' : ' ')}
            </span>
          );
        })}
      </pre>
    </>
  );
}
