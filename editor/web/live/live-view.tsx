import { signal } from '@preact/signals';
import { Activity, FlaskConical } from 'lucide-preact';
import { parseSelectionKey } from '../../../dsl/selection-key.ts';
import type { SavedTest, Trace, TraceList, TraceSummary } from '../../../runtime/tracing/trace.ts';
import { api } from '../state/api.ts';
import { files, setFile } from '../state/draft.ts';
import { openFile } from '../state/navigation.ts';
import { TraceView } from '../trace/trace-view.tsx';
import { Button, Empty, moveAmongRows } from '../ui/controls.tsx';
import { notify } from '../ui/dialogs.tsx';
import { count, formatTime, withoutHosts } from '../ui/format.ts';
import { useLoaded } from '../ui/hooks.ts';
import { TraceRules } from './trace-rules.tsx';
import { Traffic } from './traffic.tsx';
import './live.css';

const POLL_MS = 1500;
const MAX_SHOWN = 100;

const chosen = signal<TraceSummary>();

export function LiveView() {
  const list = useLoaded(() => api<TraceList>('traces'), [], POLL_MS).value.value;
  const traces = list?.traces.slice(-MAX_SHOWN).reverse() ?? [];
  const selected = traces.find(({ id }) => id === chosen.value?.id) ?? chosen.value;
  return (
    <main class="view divided">
      <section class="pane side live-column" aria-label="Traffic">
        <div class="bar">
          <h2 class="caption">Traffic since the start</h2>
        </div>
        <Traffic />
      </section>
      <section class="pane side live-column" aria-label="Traces">
        <div class="bar">
          <h2 class="caption">Recent traces</h2>
        </div>
        <TraceRules />
        <nav class="scroll" aria-label="Recent traces" onKeyDown={moveAmongRows}>
          {traces.map((trace) => (
            <TraceRow key={trace.id} trace={trace} />
          ))}
        </nav>
      </section>
      <div class="pane surface">
        {selected ? (
          <OpenedTrace key={selected.id} summary={selected} />
        ) : (
          <Empty icon={Activity} title={traces.length > 0 ? 'Choose a trace' : 'No session has been traced yet'}>
            <p>A trace holds a session's messages, the lines that ran and the fields that they changed.</p>
          </Empty>
        )}
      </div>
    </main>
  );
}

function TraceRow({ trace }: { trace: TraceSummary }) {
  const { id, title, key, startedAt, callingNumber, failure, durationMs } = trace;
  return (
    <button
      type="button"
      class="row two-lines"
      aria-current={id === chosen.value?.id}
      onClick={() => {
        chosen.value = trace;
      }}
    >
      <div>
        <span class="clip">{withoutHosts(title)}</span>
        <small class="clip">
          {[formatTime(startedAt), parseSelectionKey(key)?.planId, callingNumber && `from ${callingNumber}`]
            .filter(Boolean)
            .join(' · ')}
        </small>
      </div>
      {failure !== undefined && <span class="chip error">failed</span>}
      {durationMs === undefined && <span class="chip good">open</span>}
    </button>
  );
}

async function saveAsTest(id: string): Promise<void> {
  const { text } = await api<SavedTest>(`traces/${encodeURIComponent(id)}/test`);
  let number = 1;
  while (files.value.has(`tests/traced-${number}.test.yaml`)) number++;
  setFile(`tests/traced-${number}.test.yaml`, text);
  openFile(`tests/traced-${number}.test.yaml`);
  notify('The test is in your draft, with stand-ins for the real numbers.');
}

function OpenedTrace({ summary: { id, title, key, revision, failure, durationMs } }: { summary: TraceSummary }) {
  const isOpen = durationMs === undefined;
  const { value, error } = useLoaded(
    () => api<Trace>(`traces/${encodeURIComponent(id)}`),
    [isOpen],
    isOpen ? POLL_MS : 0,
  );
  const trace = value.value;
  return (
    <>
      <div class="bar roomy">
        <div class="spacer clip">
          <h2 class="clip">{title}</h2>
          <small class="muted">
            key <code>{key}</code> · revision <code>{revision}</code>
          </small>
        </div>
        {trace && trace.droppedSteps > 0 && (
          <span class="chip warning">{count(trace.droppedSteps, 'step')} left out</span>
        )}
        <Button icon={FlaskConical} onClick={() => saveAsTest(id).catch(notify)}>
          Save as test
        </Button>
      </div>
      {failure && <p class="banner error">{failure}</p>}
      {trace ? <TraceView steps={trace.steps} /> : error.value && <Empty icon={Activity} title={error.value.message} />}
    </>
  );
}
