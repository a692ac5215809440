import { Check, CircleX, FlaskConical } from 'lucide-preact';
import { Empty, moveAmongRows } from '../ui/controls.tsx';
import { count } from '../ui/format.ts';
import { openResult, type Trial } from './trial.ts';

export function TestList({ trial: { results, coverage } }: { trial: Trial }) {
  if (results.length === 0) {
    return (
      <Empty icon={FlaskConical} title="No tests ran">
        <p>Add a file named NAME.test.yaml, or save a trace from the live view.</p>
      </Empty>
    );
  }
  const failed = results.filter(({ failure }) => failure);
  const statements = coverage.filter(({ branches }) => !branches);
  const covered = statements.filter(({ hits }) => hits > 0).length;
  const groups = new Map(failed.length > 0 ? [['Failed', failed]] : []);
  for (const result of results.filter(({ failure }) => !failure)) {
    groups.set(result.location.file, [...(groups.get(result.location.file) ?? []), result]);
  }
  return (
    <>
      <div class="bar" role="status">
        {failed.length > 0 && <span class="chip error">{failed.length} failed</span>}
        <span class="chip good">{results.length - failed.length} passed</span>
        <span class="spacer" />
        <span class="muted">
          {covered} of {count(statements.length, 'statement')} ran
        </span>
      </div>
      <nav class="scroll" aria-label="Tests" onKeyDown={moveAmongRows}>
        {[...groups].map(([heading, members]) => (
          <section key={heading}>
            <h3 class="list-heading muted">{heading}</h3>
            {members.map((result, index) => (
              <button
                key={index}
                type="button"
                class="row"
                title={result.failure?.message ?? result.name}
                onClick={() => openResult(result)}
              >
                {result.failure ? <CircleX class="error" /> : <Check class="good" />}
                <span class="clip">{result.name}</span>
              </button>
            ))}
          </section>
        ))}
      </nav>
    </>
  );
}
