import { signal } from '@preact/signals';
import { Route, TextCursor } from 'lucide-preact';
import { useRef } from 'preact/hooks';
import type { ExplainedBlock, Explanation } from '../../../dsl/explain/explain.ts';
import type { Family } from '../../../dsl/points.ts';
import { formatSelectionKey, KEY_PARTS, parseSelectionKey, type SelectionKey } from '../../../dsl/selection-key.ts';
import { diagnostics, language } from '../state/language.ts';
import { activeFile, cursorLine, openFile, showTool } from '../state/navigation.ts';
import { Empty, IconButton, TextField } from '../ui/controls.tsx';
import { count } from '../ui/format.ts';
import { useLoaded } from '../ui/hooks.ts';
import { Flow } from './flow.tsx';
import './plan.css';

const PART_LABELS = {
  platform: 'Platform',
  network: 'Network',
  sessionType: 'Session type',
  planId: 'Plan ID',
  subscription: 'Subscription',
};

/** Empty while the view follows the cursor. */
const chosenKey = signal('');

export function showPlan(key: string): void {
  chosenKey.value = key;
  showTool('Plan');
}

/** That of the plan at or above the cursor, or else of the file's first. */
async function keyAtCursor(): Promise<SelectionKey | undefined> {
  const plans = (await language('outline', activeFile.value ?? '')).filter(({ kind }) => kind === 'plan');
  const plan = plans.findLast(({ location }) => location.line <= cursorLine.value) ?? plans[0];
  return plan && parseSelectionKey(plan.name.slice('plan "'.length, -1));
}

export function PlanView() {
  const shown = useRef('::::');
  const explain = async () => {
    const key =
      (chosenKey.value ? undefined : await keyAtCursor()) ?? parseSelectionKey(chosenKey.value || shown.current);
    return { keys: await language('keys'), plan: await language('explain', key as SelectionKey) };
  };
  const inputs = [chosenKey.value || `${activeFile.value}:${cursorLine.value}`, diagnostics.value];
  const { keys = [], plan } = useLoaded(explain, inputs).value.value ?? {};
  if (!plan) return null;
  shown.current = plan.key;
  return (
    <>
      <KeyPicker keys={keys} current={chosenKey.value || plan.key} />
      {plan.blocks.length === 0 ? (
        <Empty icon={Route} title="No plan matches this key">
          <p>Its sessions are relayed untouched.</p>
        </Empty>
      ) : (
        // Going to a source moves the cursor, which must not take this plan away.
        <div key={plan.key} class="scroll plan" onClickCapture={() => showPlan(plan.key)}>
          <Families plan={plan} />
          <Dependencies plan={plan} />
        </div>
      )}
    </>
  );
}

/** A session stays in one family, most likely one for which its most specific plan has blocks. The rest start folded. */
function Families({ plan }: { plan: Explanation }) {
  const own = new Set(plan.blocks.filter((block) => block.plan === plan.plans[0]).map(({ family }) => family));
  const isOpen = (family: Family | undefined) => !family || own.has(family) || ![...own].some(Boolean);
  const families = [...new Set(plan.blocks.map(({ family }) => family))].sort(
    (a, b) => Number(isOpen(b)) - Number(isOpen(a)),
  );
  return families.map((family) => (
    <details key={family ?? ''} open={isOpen(family)}>
      <summary class="caption">{family ? family.replace(/(?<=[a-z])(?=[A-Z])/g, ' ') : 'Every session'}</summary>
      <ol>
        {plan.blocks.map(
          (block) => block.family === family && <Block key={block.phase + block.point} block={block} plan={plan} />,
        )}
      </ol>
    </details>
  ));
}

function KeyPicker({ keys, current }: { keys: readonly string[]; current: string }) {
  const key = parseSelectionKey(current) as SelectionKey;
  return (
    <div class="key-picker">
      <select
        class="field"
        aria-label="Selection key"
        value={current}
        onChange={(event) => showPlan(event.currentTarget.value)}
      >
        {[...new Set([...keys, current])].map((option) => (
          <option key={option} value={option}>
            {option === '::::' ? '::::  (any session)' : option}
          </option>
        ))}
      </select>
      <IconButton
        icon={TextCursor}
        label="Follow the cursor"
        disabled={!chosenKey.value}
        onClick={() => showPlan('')}
      />
      <details>
        <summary class="muted">Compose a key</summary>
        <div>
          {KEY_PARTS.map((part) => (
            <TextField
              key={part}
              label={PART_LABELS[part]}
              value={key[part]}
              onInput={(text) => showPlan(formatSelectionKey({ ...key, [part]: text.replaceAll(':', '') }))}
            />
          ))}
        </div>
      </details>
    </div>
  );
}

function Block({ block, plan }: { block: ExplainedBlock; plan: Explanation }) {
  const isInherited = block.plan !== plan.key;
  return (
    <li class="plan-block">
      <button type="button" class="plan-point" onClick={() => openFile(block.location)}>
        <span class="clip spacer">
          <span class="muted">{block.phase}</span> <b>{block.point.replace(`${block.family}_`, '')}</b>
        </span>
        <code
          class={isInherited ? 'chip muted' : 'chip field-name'}
          title={isInherited ? 'Inherited from this plan' : 'From this plan'}
        >
          plan {block.plan}
        </code>
      </button>
      {block.overrides.map(({ plan: overridden, location }) => (
        <button key={overridden} type="button" class="plan-note muted" onClick={() => openFile(location)}>
          instead of the block in <code>{overridden}</code>
        </button>
      ))}
      <Flow nodes={block.nodes} scripts={plan.scripts} depth={0} />
    </li>
  );
}

function Dependencies({ plan: { settings, lists } }: { plan: Explanation }) {
  return (
    <>
      {settings.length > 0 && <h3 class="caption">Settings</h3>}
      {settings.map(({ name, isComplete, values }) => (
        <details key={name} class="plan-settings">
          <summary>
            <code class="feature-name">{name}</code> {!isComplete && <span class="chip error">incomplete</span>}
          </summary>
          {values.map(({ path, value, origin }) => (
            <button
              key={path}
              type="button"
              class="row"
              disabled={!origin}
              onClick={() => origin && openFile(origin.location)}
            >
              <code class="clip spacer">
                <span class="muted">{path}:</span> {JSON.stringify(value)}
              </code>
              <code class="chip muted">{origin?.plan ?? 'default'}</code>
            </button>
          ))}
        </details>
      ))}
      {lists.length > 0 && <h3 class="caption">Lists</h3>}
      {lists.map(({ name, file, size }) => (
        <button key={name} type="button" class="row" onClick={() => file && openFile(file)}>
          <code class="clip spacer">{name}</code>
          <span class="muted">{count(size, 'row')}</span>
        </button>
      ))}
    </>
  );
}
