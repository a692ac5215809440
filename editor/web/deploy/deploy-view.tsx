import { useSignal } from '@preact/signals';
import { CircleCheck, CircleX, FileCode, FlaskConical, GitMerge, Rocket, Undo2 } from 'lucide-preact';
import type { Diagnostic } from '../../../dsl/diagnostic.ts';
import { DiffView } from '../monaco/diff-view.tsx';
import type { ApiError } from '../state/api.ts';
import { changes, compareFiles, type FileChange, files, newer, origin, setFile } from '../state/draft.ts';
import { diagnostics, errorCount } from '../state/language.ts';
import { openFile, showView } from '../state/navigation.ts';
import { testDraft, testRun } from '../try/trial.ts';
import { Banner, Button, Empty, moveAmongRows, TextField } from '../ui/controls.tsx';
import { confirmed } from '../ui/dialogs.tsx';
import { count } from '../ui/format.ts';
import { deploy, deploying, mergeNewer } from './actions.ts';
import { ChangeRow } from './change-row.tsx';
import { Effects } from './effects.tsx';
import './deploy.css';

const MAX_ERRORS_SHOWN = 3;

export function DeployView() {
  const chosen = useSignal<string>();
  const theirs = newer.value ? compareFiles(origin.value.files, newer.value.files) : [];
  const idOf = (change: FileChange) => `${theirs.includes(change)} ${change.path}`;
  const all = [...theirs, ...changes.value];
  const selected = all.find((change) => idOf(change) === chosen.value) ?? all[0];
  const rows = (list: readonly FileChange[]) =>
    list.map((change) => (
      <ChangeRow
        key={idOf(change)}
        change={change}
        selected={change === selected}
        onSelect={() => {
          chosen.value = idOf(change);
        }}
      />
    ));

  if (!selected) {
    return (
      <Empty icon={CircleCheck} title="Nothing to deploy">
        <p>Your draft is the same as the gateway's files. Edits show here as a difference before they go live.</p>
        <Button onClick={() => showView('Scripts')}>Back to the scripts</Button>
      </Empty>
    );
  }
  return (
    <main class="view divided">
      <div class="pane side review-list">
        <nav class="scroll" aria-label="Changed files" onKeyDown={moveAmongRows}>
          {theirs.length > 0 && <h2 class="caption list-heading">Changed on the gateway</h2>}
          {rows(theirs)}
          <h2 class="caption list-heading">Your draft</h2>
          {rows(changes.value)}
          <Effects />
        </nav>
        <DeployForm />
      </div>
      <div class="pane surface">
        {newer.value && (
          <Banner icon={GitMerge} tone="warning" action={<Button onClick={mergeNewer}>Merge into my draft</Button>}>
            Someone changed {count(theirs.length, 'file')} after you began. Look it over and merge; then you can deploy.
          </Banner>
        )}
        <div class="bar">
          <h2 class="clip">{selected.path}</h2>
          <span class="muted spacer clip">
            {theirs.includes(selected) ? 'when you began → now' : 'gateway → draft'}
          </span>
          {!theirs.includes(selected) && <DraftFileActions change={selected} />}
        </div>
        <DiffView change={selected} />
      </div>
    </main>
  );
}

function DraftFileActions({ change: { path, before, after } }: { change: FileChange }) {
  const discard = async () => {
    if (await confirmed({ title: `Discard your changes to ${path}?`, action: 'Discard', danger: true }))
      setFile(path, before);
  };
  return (
    <>
      <Button icon={FileCode} disabled={after === undefined} onClick={() => openFile(path)}>
        Edit
      </Button>
      <Button icon={Undo2} onClick={discard}>
        Discard
      </Button>
    </>
  );
}

function TestVerdict() {
  const run = testRun.value?.files === files.value && !testRun.value.refusal ? testRun.value : undefined;
  const failed = run ? run.results.filter(({ failure }) => failure).length + run.problems.length : 0;
  return (
    <p class="verdict">
      {!run ? <FlaskConical class="muted" /> : failed > 0 ? <CircleX class="error" /> : <CircleCheck class="good" />}
      {!run
        ? 'Not tested'
        : failed > 0
          ? `${count(failed, 'test')} failed`
          : `${count(run.results.length, 'test')} passed`}
      {!run && (
        <button type="button" class="link" onClick={testDraft}>
          Run the tests
        </button>
      )}
    </p>
  );
}

function DeployForm() {
  const message = useSignal('');
  const refusal = useSignal<ApiError>();
  const refused = (refusal.value?.body as { diagnostics?: Diagnostic[] } | undefined)?.diagnostics;
  const errors = (refused ?? diagnostics.value).filter(({ severity }) => severity === 'error');
  const warnings = diagnostics.value.length - errorCount.value;
  const submit = async (event: Event) => {
    event.preventDefault();
    refusal.value = await deploy(message.value.trim());
  };
  return (
    <form class="deploy-form" onSubmit={submit}>
      {refusal.value && (
        <p class="error" role="alert">
          Not deployed: {refusal.value.message}
        </p>
      )}
      {errors.slice(0, MAX_ERRORS_SHOWN).map((error, index) => (
        <button key={index} type="button" class="verdict" onClick={() => openFile(error)}>
          <CircleX class="error" />
          {error.file}:{error.line}: {error.message}
        </button>
      ))}
      {errors.length === 0 && (
        <p class="verdict">
          <CircleCheck class="good" />
          No errors{warnings > 0 && `, ${count(warnings, 'warning')}`}
        </p>
      )}
      <TestVerdict />
      <TextField
        label="What changes, for the history"
        value={message.value}
        onInput={(text) => {
          message.value = text;
        }}
      />
      <Button icon={Rocket} tone="primary" disabled={deploying.value || !!newer.value}>
        Deploy {count(changes.value.length, 'file')}
      </Button>
    </form>
  );
}
