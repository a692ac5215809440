import { useSignal } from '@preact/signals';
import { ChevronDown, ChevronUp, FileCode, Maximize2, Minimize2 } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import type { TraceStep } from '../../../runtime/tracing/trace.ts';
import { openFile } from '../state/navigation.ts';
import { IconButton } from '../ui/controls.tsx';
import { formatDuration } from '../ui/format.ts';
import { describeStep, Ladder } from './ladder.tsx';
import { StepDetail } from './step-detail.tsx';
import './trace.css';

/** The first key is only where a session starts, and an event that is not a timer stands beside its message. */
function isShown(step: TraceStep, index: number): boolean {
  return step.kind === 'event' ? step.timer !== undefined : step.kind !== 'key' || index > 0;
}

interface TraceViewProps {
  readonly steps: readonly TraceStep[];
  /** Moves to the last step whenever more arrive. */
  readonly followsEnd?: boolean;
  onStep?(step?: TraceStep): void;
}

/** A ladder to step through, above the selected message or the fields as they stood. */
export function TraceView({ steps, followsEnd, onStep }: TraceViewProps) {
  const chosen = useSignal(0);
  const enlarged = useSignal(false);
  const shown = steps.filter(isShown);
  const step = shown.find((candidate) => candidate === steps[chosen.value]) ?? shown[0];
  const position = step ? shown.indexOf(step) : -1;
  const select = (next: TraceStep | undefined) => {
    if (next) chosen.value = steps.indexOf(next);
  };
  useEffect(() => void (followsEnd && select(steps.at(-1))), [steps]);
  useEffect(() => {
    onStep?.(step);
    return () => onStep?.();
  }, [step]);
  return (
    <div class="pane trace">
      <div class="trace-panes">
        <Ladder steps={shown} selected={step} onSelect={select} />
        <section
          class="pane step-detail"
          aria-label="Selected step"
          style={{ '--detail': enlarged.value ? '72%' : undefined }}
        >
          <div class="bar">
            <IconButton
              icon={ChevronUp}
              label="Previous step"
              disabled={position <= 0}
              onClick={() => select(shown[position - 1])}
            />
            <IconButton
              icon={ChevronDown}
              label="Next step"
              disabled={position === shown.length - 1}
              onClick={() => select(shown[position + 1])}
            />
            <code class="clip spacer">{step && describeStep(step)}</code>
            {step && <span class="muted">+{formatDuration(step.atMs)}</span>}
            {step && 'location' in step && (
              <IconButton icon={FileCode} label="Go to the source" onClick={() => openFile(step.location)} />
            )}
            <IconButton
              icon={enlarged.value ? Minimize2 : Maximize2}
              label={enlarged.value ? 'Shrink the details' : 'Enlarge the details'}
              onClick={() => {
                enlarged.value = !enlarged.value;
              }}
            />
          </div>
          <div class="scroll">{step && <StepDetail steps={steps} step={step} />}</div>
        </section>
      </div>
    </div>
  );
}
