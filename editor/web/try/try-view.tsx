import { ArrowLeft, CircleX, FileCode, Play, Square } from 'lucide-preact';
import { files } from '../state/draft.ts';
import { openFile } from '../state/navigation.ts';
import { Banner, Button, Empty, IconButton, Tabs } from '../ui/controls.tsx';
import { ProbeForm } from './probe-form.tsx';
import { ResultView } from './result-view.tsx';
import { TestList } from './test-list.tsx';
import { MODES, mode, openResult, running, shownResult, type Trial, trial, tryDraft } from './trial.ts';
import './try.css';

const MAX_PROBLEMS_SHOWN = 5;

export function TryView() {
  const [done, result, isTests] = [trial.value, shownResult.value, mode.value === 'Tests'];
  return (
    <>
      <div class="bar roomy try-modes">
        <Tabs label="What to try" names={MODES} selected={mode} />
        <span class="spacer" />
        {done && done.files !== files.value && <span class="chip warning">edited since</span>}
        {running.value ? (
          <Button icon={Square} onClick={() => running.value?.abort()}>
            Stop
          </Button>
        ) : (
          <Button icon={Play} tone="primary" title="Ctrl+Enter" onClick={tryDraft}>
            Run
          </Button>
        )}
      </div>
      {running.value && <progress class="busy" aria-label="Running" />}
      {!isTests && <ProbeForm />}
      {done && <Obstacles trial={done} />}
      {isTests && result && (
        <div class="bar">
          <IconButton icon={ArrowLeft} label="All tests" onClick={() => openResult(undefined)} />
          <h3 class="clip spacer">{result.name}</h3>
          <IconButton icon={FileCode} label="Go to the test" onClick={() => openFile(result.location)} />
        </div>
      )}
      {result && <ResultView key={result.name} result={result} />}
      {isTests && done && !done.refusal && !result && <TestList trial={done} />}
      {!done && (
        <Empty icon={Play} title={isTests ? 'Run the tests against your draft' : 'Send one message through your draft'}>
          <p>It runs in a simulated network, apart from live traffic. The lines that ran light up in the editor.</p>
          <kbd>Ctrl+Enter</kbd>
        </Empty>
      )}
    </>
  );
}

function Obstacles({ trial: { refusal, problems } }: { trial: Trial }) {
  return (
    <>
      {refusal && (
        <Banner icon={CircleX} tone="error">
          Not run: {refusal}
        </Banner>
      )}
      {problems.slice(0, MAX_PROBLEMS_SHOWN).map(({ message, location }, index) => (
        <button key={index} type="button" class="row problem" onClick={() => openFile(location)}>
          <CircleX class="error" />
          <span class="spacer">{message}</span>
          <span class="muted clip">{files.value.has(location.file) && `${location.file}:${location.line}`}</span>
        </button>
      ))}
    </>
  );
}
