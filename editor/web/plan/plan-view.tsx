import { Route } from 'lucide-preact';
import type { ExplainedBlock, Explanation } from '../../../dsl/explain/explain.ts';
import { formatSelectionKey, KEY_PARTS, parseSelectionKey, type SelectionKey } from '../../../dsl/selection-key.ts';
import { diagnostics, language } from '../state/language.ts';
import { openFile, showTool } from '../state/navigation.ts';
import { storedSignal } from '../state/stored.ts';
import { Empty, TextField } from '../ui/controls.tsx';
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

const chosenKey = storedSignal('plan-key', '');

export function showPlan(key: string): void {
  chosenKey.value = key;
  showTool('Plan');
}

/** Until the user chooses, the first key that has something to show. */
async function explain(chosen: string): Promise<{ keys: string[]; plan?: Explanation }> {
  const keys = await language('keys');
  let plan: Explanation | undefined;
  for (const key of chosen ? [chosen] : keys) {
    plan = await language('explain', parseSelectionKey(key) as SelectionKey);
    if (plan.blocks.length > 0) break;
  }
  return { keys, plan };
}

export function PlanView() {
  const { keys = [], plan } =
    useLoaded(() => explain(chosenKey.value), [chosenKey.value, diagnostics.value]).value.value ?? {};
  if (!plan) return null;
  const families = [...new Set(plan.blocks.map(({ family }) => family))];
  return (
    <>
      <KeyPicker keys={keys} current={chosenKey.value || plan.key} />
      {plan.blocks.length === 0 ? (
        <Empty icon={Route} title="No plan matches this key">
          <p>Its sessions are relayed untouched.</p>
        </Empty>
      ) : (
        <div class="scroll plan">
          {families.map((family) => (
            <section key={family ?? ''}>
              <h3 class="caption">{family ? family.replace(/(?<=[a-z])(?=[A-Z])/g, ' ') : 'Every session'}</h3>
              <ol>
                {plan.blocks.map(
                  (block) =>
                    block.family === family && <Block key={block.phase + block.point} block={block} plan={plan} />,
                )}
              </ol>
            </section>
          ))}
          <Dependencies plan={plan} />
        </div>
      )}
    </>
  );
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
