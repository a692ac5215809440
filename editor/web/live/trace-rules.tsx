import { useSignal } from '@preact/signals';
import { X } from 'lucide-preact';
import type { ActiveTraceRule } from '../../../runtime/tracing/trace.ts';
import { api } from '../state/api.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { notify } from '../ui/dialogs.tsx';
import { formatTime } from '../ui/format.ts';
import { useLoaded } from '../ui/hooks.ts';

const POLL_MS = 5000;

function describe({ number, plan, sample, expiresAt }: ActiveTraceRule): string {
  const which = [number, plan && `plan ${plan}`, sample && sample < 1 && `${sample * 100}% of sessions`].filter(
    Boolean,
  );
  return `Tracing ${which.join(', ') || 'every session'}${expiresAt ? ` until ${formatTime(expiresAt)}` : ''}`;
}

/** Which sessions the gateway traces. */
export function TraceRules() {
  const edits = useSignal(0);
  const rules = useLoaded(() => api<{ rules: ActiveTraceRule[] }>('tracing'), [edits.value], POLL_MS).value.value
    ?.rules;
  const change = (request: Promise<unknown>) => request.then(() => edits.value++, notify);
  const add = (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const text = String(new FormData(event.currentTarget).get('what')).trim();
    const isNumber = /^\+?[\d ]+\*?$/.test(text);
    event.currentTarget.reset();
    void change(api('tracing', text ? (isNumber ? { number: text.replaceAll(' ', '') } : { plan: text }) : {}));
  };
  return (
    <div class="trace-rules">
      <form onSubmit={add}>
        <input
          class="field spacer"
          name="what"
          aria-label="Number or plan to trace"
          placeholder="Number or plan; empty for all"
        />
        <Button>Trace</Button>
      </form>
      {rules?.map((rule) => (
        <p key={rule.id} class="muted">
          <i class="dot" />
          <span class="clip spacer">{describe(rule)}</span>
          <IconButton
            icon={X}
            label="Stop tracing this"
            onClick={() => change(api(`tracing/${rule.id}`, undefined, { method: 'DELETE' }))}
          />
        </p>
      ))}
    </div>
  );
}
