import { useSignal } from '@preact/signals';
import { CircleX } from 'lucide-preact';
import { useMemo } from 'preact/hooks';
import type { PeerMessage } from '../../../runtime/lab/peer-message.ts';
import type { TestFailure, TestResult } from '../../../runtime/testing/results.ts';
import type { TraceStep } from '../../../runtime/tracing/trace.ts';
import { openFile } from '../state/navigation.ts';
import { TraceView } from '../trace/trace-view.tsx';
import { withoutHosts } from '../ui/format.ts';
import { currentStep } from './trial.ts';

export function stepOfMessage({ atMs, peer, action, summary, data }: PeerMessage): TraceStep {
  return {
    kind: 'message',
    atMs,
    party: peer,
    direction: action === 'sent' ? 'in' : 'out',
    protocol: '',
    summary,
    decoded: data,
  };
}

/** The editor follows the step, without taking the focus from the ladder. */
function follow(step?: TraceStep): void {
  currentStep.value = step && 'location' in step ? step.location : undefined;
  if (currentStep.value) openFile(currentStep.value, { focus: false });
}

export function ResultView({ result: { traces, messages, failure } }: { result: TestResult }) {
  const chosen = useSignal(0);
  const overview = useMemo(() => messages.map(stepOfMessage), [messages]);
  const steps = traces[chosen.value]?.steps ?? overview;
  return (
    <>
      {failure && <Failure failure={failure} />}
      {traces.length > 1 && (
        <div class="bar">
          <select
            class="field spacer"
            aria-label="Session"
            value={chosen.value}
            onChange={(event) => {
              chosen.value = Number(event.currentTarget.value);
            }}
          >
            {traces.map(({ id, title }, index) => (
              <option key={id} value={index}>
                Session {index + 1} of {traces.length}: {withoutHosts(title)}
              </option>
            ))}
            <option value={-1}>All sessions, as the peers saw them</option>
          </select>
        </div>
      )}
      {steps.length > 0 && <TraceView key={chosen.value} steps={steps} onStep={follow} />}
    </>
  );
}

function Failure({ failure: { message, location, differences } }: { failure: TestFailure }) {
  return (
    <button type="button" class="banner error failure" onClick={() => openFile(location)}>
      <CircleX />
      <p>
        {message}
        {differences.map(({ path, expected, actual }) => (
          <code key={path}>
            {path && `${path}: `}expected <span class="good">{expected}</span>, got <span class="error">{actual}</span>
          </code>
        ))}
      </p>
    </button>
  );
}
