import { ChevronDown, ChevronUp, CircleCheck, CircleX, TriangleAlert } from 'lucide-preact';
import { diagnostics, errorCount, isChecked } from '../state/language.ts';
import { openFile } from '../state/navigation.ts';
import { storedSignal } from '../state/stored.ts';
import { moveAmongRows } from '../ui/controls.tsx';
import { count } from '../ui/format.ts';

const MAX_SHOWN = 200;
const expanded = storedSignal('problems-shown', true);

export function Problems() {
  const all = diagnostics.value;
  const warnings = all.length - errorCount.value;
  const errorsFirst = all.toSorted((a, b) => a.severity.localeCompare(b.severity));
  return (
    <section class="problems" aria-label="Problems" onKeyDown={moveAmongRows}>
      <button
        type="button"
        class="row summary"
        aria-expanded={expanded.value}
        onClick={() => {
          expanded.value = !expanded.value;
        }}
      >
        {all.length === 0 ? (
          <CircleCheck class={isChecked.value ? 'good' : 'muted'} />
        ) : (
          <span class="caption">Problems</span>
        )}
        {all.length === 0 && <span class="muted">{isChecked.value ? 'No problems' : 'Checking…'}</span>}
        {errorCount.value > 0 && <span class="chip error">{count(errorCount.value, 'error')}</span>}
        {warnings > 0 && <span class="chip warning">{count(warnings, 'warning')}</span>}
        <span class="spacer" />
        {all.length > 0 && (expanded.value ? <ChevronDown class="muted" /> : <ChevronUp class="muted" />)}
      </button>
      <div class="scroll" hidden={!expanded.value}>
        {errorsFirst.slice(0, MAX_SHOWN).map((problem, index) => (
          <button key={index} type="button" class="row problem" title={problem.code} onClick={() => openFile(problem)}>
            {problem.severity === 'error' ? <CircleX class="error" /> : <TriangleAlert class="warning" />}
            <span class="spacer">{problem.message}</span>
            <span class="muted clip">
              {problem.file}:{problem.line}
            </span>
          </button>
        ))}
        {all.length > MAX_SHOWN && <p class="row muted">and {all.length - MAX_SHOWN} more</p>}
      </div>
    </section>
  );
}
