import { TextField } from '../ui/controls.tsx';
import { type Probe, probe } from './probe.ts';
import { tryDraft } from './trial.ts';

const setter = (name: keyof Probe) => (value: string) => {
  probe.value = { ...probe.value, [name]: value };
};

export function ProbeForm() {
  const { kind, from, to, text, headers } = probe.value;
  return (
    <form
      class="probe"
      onSubmit={(event) => {
        event.preventDefault();
        void tryDraft();
      }}
    >
      <label class="labelled">
        <span>Send</span>
        <select class="field" value={kind} onChange={(event) => setter('kind')(event.currentTarget.value)}>
          <option value="text">Text</option>
          <option value="call">Call</option>
        </select>
      </label>
      <TextField label="From" value={from} onInput={setter('from')} />
      <TextField label="To" value={to} onInput={setter('to')} />
      <details>
        <summary class="muted">{kind === 'call' ? 'Headers' : 'Text and headers'}</summary>
        {kind !== 'call' && <TextField label="Text" value={text} onInput={setter('text')} />}
        <textarea
          class="field"
          aria-label="Headers"
          placeholder="Subject: one header a line"
          rows={2}
          value={headers}
          onInput={(event) => setter('headers')(event.currentTarget.value)}
        />
      </details>
      <input type="submit" hidden />
    </form>
  );
}
