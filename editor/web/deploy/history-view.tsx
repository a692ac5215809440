import { useSignal } from '@preact/signals';
import { History, Undo2 } from 'lucide-preact';
import type { FilesResponse, RevisionSummary, RevisionsResponse } from '../../../runtime/admin/wire.ts';
import { DiffView } from '../monaco/diff-view.tsx';
import { api } from '../state/api.ts';
import { compareFiles } from '../state/draft.ts';
import { status } from '../state/gateway.ts';
import { Button, Empty, moveAmongRows, Tabs } from '../ui/controls.tsx';
import { count, formatTime } from '../ui/format.ts';
import { useLoaded } from '../ui/hooks.ts';
import { rollBack } from './actions.ts';
import { ChangeRow } from './change-row.tsx';

const SOURCES = { start: 'Gateway started', disk: 'Changed on disk', deploy: 'Deployed', rollback: 'Rolled back' };
const COMPARISONS = ['What it changed', 'What a rollback would change'] as const;

async function filesOf(revision: RevisionSummary | undefined): Promise<Map<string, string>> {
  return new Map(Object.entries(revision ? (await api<FilesResponse>(`revisions/${revision.id}`)).files : {}));
}

export function HistoryView() {
  const { value, error } = useLoaded(
    () => api<RevisionsResponse>('revisions'),
    [status.value?.loadedAt, status.value?.base],
  );
  const chosen = useSignal<string>();
  const revisions = value.value?.revisions ?? [];
  const selected = revisions.find(({ time }) => time === chosen.value) ?? revisions[0];
  if (!selected) return <Empty icon={History} title={error.value?.message ?? 'Loading the history'} />;
  return (
    <main class="view divided">
      <div class="pane side review-list">
        <div class="bar">
          <h2 class="caption">Revisions</h2>
        </div>
        <nav class="scroll" aria-label="Revisions" onKeyDown={moveAmongRows}>
          {revisions.map((revision) => (
            <button
              key={revision.time}
              type="button"
              class="row two-lines"
              aria-current={revision === selected}
              onClick={() => {
                chosen.value = revision.time;
              }}
            >
              <div>
                <span class="clip">{revision.message ?? SOURCES[revision.source]}</span>
                <small class="clip">
                  {[
                    formatTime(revision.time),
                    revision.author,
                    revision.changed.length > 0 && count(revision.changed.length, 'file'),
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                </small>
              </div>
              {revision.live && <span class="chip good">live</span>}
              <code class="muted">{revision.id}</code>
            </button>
          ))}
        </nav>
      </div>
      <Revision
        key={selected.time}
        revision={selected}
        previous={revisions[revisions.indexOf(selected) + 1]}
        live={revisions.find(({ live }) => live)}
      />
    </main>
  );
}

function Revision({
  revision,
  previous,
  live,
}: {
  revision: RevisionSummary;
  previous?: RevisionSummary;
  live?: RevisionSummary;
}) {
  const comparison = useSignal<(typeof COMPARISONS)[number]>(COMPARISONS[0]);
  const chosen = useSignal<string>();
  const isLive = revision.id === live?.id;
  const other = comparison.value === COMPARISONS[0] || isLive ? previous : live;
  const { value: changes, error } = useLoaded(
    async () => compareFiles(await filesOf(other), await filesOf(revision)),
    [other?.id],
  );
  const selected = changes.value?.find(({ path }) => path === chosen.value) ?? changes.value?.[0];
  return (
    <div class="pane surface">
      <div class="bar">
        <Tabs label="Comparison" names={COMPARISONS.slice(0, isLive ? 1 : 2)} selected={comparison} />
        <span class="spacer" />
        {!isLive && (
          <Button icon={Undo2} onClick={() => rollBack(revision.id)}>
            Roll back to this
          </Button>
        )}
      </div>
      <nav class="revision-files" aria-label="Changed files" hidden={!selected} onKeyDown={moveAmongRows}>
        {changes.value?.map((change) => (
          <ChangeRow
            key={change.path}
            change={change}
            selected={change === selected}
            onSelect={() => {
              chosen.value = change.path;
            }}
          />
        ))}
      </nav>
      {selected && <DiffView change={selected} />}
      {!selected && (error.value || changes.value) && (
        <Empty icon={History} title={error.value?.message ?? 'No file differs'} />
      )}
    </div>
  );
}
