import { Check, ChevronRight, CircleX, CornerDownRight, KeyRound, Timer, TriangleAlert } from 'lucide-preact';
import { useEffect, useRef } from 'preact/hooks';
import type { FeatureOutcome, MessageStep, TraceStep } from '../../../runtime/tracing/trace.ts';
import { moveAmongRows } from '../ui/controls.tsx';
import { count, withoutHosts, withoutSession } from '../ui/format.ts';

const GATEWAY = 'gateway';

export const OUTCOMES: Readonly<Record<FeatureOutcome, { text: string; tone: 'good' | 'warning' | 'error' }>> = {
  succeeded: { text: 'succeeded', tone: 'good' },
  warned: { text: 'warned', tone: 'warning' },
  pending: { text: 'waiting', tone: 'warning' },
  aborted: { text: 'aborted', tone: 'warning' },
  cannotStart: { text: 'could not start', tone: 'error' },
  failed: { text: 'failed', tone: 'error' },
  timedOut: { text: 'timed out', tone: 'error' },
};
const TONE_ICONS = { good: Check, warning: TriangleAlert, error: CircleX };

interface LadderProps {
  readonly steps: readonly TraceStep[];
  readonly selected: TraceStep | undefined;
  onSelect(step: TraceStep): void;
}

/** Whoever spoke first stands to the left of the gateway, and everyone else to its right. */
export function Ladder({ steps, selected, onSelect }: LadderProps) {
  const [first, ...others] = new Set(steps.flatMap((step) => (step.kind === 'message' ? [step.party] : [])));
  const parties = first === undefined ? [GATEWAY] : [first, GATEWAY, ...others];
  const list = useRef<HTMLFieldSetElement>(null);
  useEffect(
    () => void list.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [selected],
  );
  return (
    <div class="scroll">
      <div class="ladder" style={{ '--columns': parties.length }}>
        <div class="parties">
          {parties.map((party) => (
            <span key={party} class={party === GATEWAY ? 'clip own' : 'clip'} title={party}>
              {party}
            </span>
          ))}
        </div>
        <fieldset ref={list} class="rungs" aria-label="Message ladder" onKeyDown={moveAmongRows}>
          {groupsOf(steps).flatMap((group) => {
            const isFolded = group.length > 1 && !group.some((step) => step === selected);
            // A folded group is its first row, so that the focus stays put as it opens.
            return group.slice(0, isFolded ? 1 : undefined).map((step) => (
              <button
                key={steps.indexOf(step)}
                type="button"
                class={step.kind === 'message' ? 'row rung' : 'row script-step'}
                aria-current={step === selected}
                onKeyUp={() => onSelect(step)}
                onClick={() => onSelect(step)}
              >
                {step.kind === 'message' ? (
                  <Arrow step={step} parties={parties} />
                ) : isFolded ? (
                  <Folded steps={group} />
                ) : (
                  <ScriptStep step={step} />
                )}
              </button>
            ));
          })}
        </fieldset>
      </div>
    </div>
  );
}

/** Each message by itself, and the script steps between two messages together. */
function groupsOf(steps: readonly TraceStep[]): TraceStep[][] {
  const groups: TraceStep[][] = [];
  for (const step of steps) {
    const last = groups.at(-1);
    if (last && step.kind !== 'message' && last[0]?.kind !== 'message') last.push(step);
    else groups.push([step]);
  }
  return groups;
}

function Folded({ steps }: { steps: readonly TraceStep[] }) {
  const features = steps.filter((step) => step.kind === 'feature');
  const trouble = features.map(({ outcome }) => OUTCOMES[outcome]).find(({ tone }) => tone !== 'good');
  return (
    <>
      <ChevronRight class="muted" />
      <code class={features.length > 0 ? 'clip spacer feature-name' : 'clip spacer muted'}>
        {[...new Set(features.map(({ name }) => name))].join(', ') || 'no feature ran'}
      </code>
      {trouble && <span class={`chip ${trouble.tone}`}>{trouble.text}</span>}
      <span class="muted">{steps.length}&nbsp;steps</span>
    </>
  );
}

function Arrow({ step, parties }: { step: MessageStep; parties: readonly string[] }) {
  const [party, gateway] = [parties.indexOf(step.party), parties.indexOf(GATEWAY)];
  const rightwards = party < gateway === (step.direction === 'in');
  return (
    <span
      class={`arrow ${rightwards ? 'right' : 'left'}`}
      data-protocol={step.protocol}
      title={`${step.direction === 'in' ? 'From' : 'To'} ${step.party}: ${step.summary}`}
      style={{ '--from': Math.min(party, gateway), '--span': Math.abs(party - gateway) }}
    >
      <span class="clip">{withoutHosts(step.summary)}</span>
    </span>
  );
}

function ScriptStep({ step }: { step: Exclude<TraceStep, MessageStep> }) {
  switch (step.kind) {
    case 'block':
      return (
        <>
          <span class="clip point-name">
            {step.phase} {step.point}
          </span>
          <span class="spacer" />
          <code class="muted" title="The plan that holds the block">
            {step.plan}
          </code>
        </>
      );
    case 'condition':
      return (
        <>
          <code class="clip spacer muted">{withoutSession(step.text)}</code>
          <span class={step.value ? 'chip good' : 'chip muted'}>{String(step.value)}</span>
        </>
      );
    case 'feature': {
      const { tone, text } = OUTCOMES[step.outcome];
      const Icon = TONE_ICONS[tone];
      return (
        <>
          <Icon class={tone} />
          <code class="clip spacer muted">
            <span class="feature-name">{step.name}</span>
            {step.text.replace(/^\S+\s+\S+/, '')}
          </code>
          {tone !== 'good' && <span class={`chip ${tone}`}>{text}</span>}
          {step.changes.length > 0 && <span class="chip field-name">{count(step.changes.length, 'field')}</span>}
        </>
      );
    }
    default: {
      const Icon = { statement: CornerDownRight, key: KeyRound, event: Timer }[step.kind];
      return (
        <>
          <Icon class="muted" />
          <code class="clip muted">{describeStep(step)}</code>
        </>
      );
    }
  }
}

export function describeStep(step: TraceStep): string {
  if (step.kind === 'message') return step.summary;
  if (step.kind === 'block') return `${step.phase} ${step.point}`;
  if (step.kind === 'key') return `key ${step.key}`;
  return step.kind === 'event' ? `${step.event} ${step.timer ?? step.leg ?? ''}` : step.text;
}
