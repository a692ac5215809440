import { useSignal } from '@preact/signals';
import { ChevronDown, ChevronRight, CornerUpLeft, GitBranch, Repeat } from 'lucide-preact';
import type { ExplainedScript } from '../../../dsl/explain/explain.ts';
import type { PlanBranch, PlanNode } from '../../../dsl/explain/nodes.ts';
import { openFile } from '../state/navigation.ts';
import { IconButton } from '../ui/controls.tsx';
import { withoutSession } from '../ui/format.ts';

/** Deeper calls start folded: scripts that each call the next twice would otherwise fill the page without end. */
const OPEN_CALL_DEPTH = 2;

interface FlowProps {
  readonly scripts: readonly ExplainedScript[];
  /** How many calls lead here. */
  readonly depth: number;
}

export function Flow({ nodes, ...context }: FlowProps & { nodes: readonly PlanNode[] }) {
  return (
    <ol class="flow">
      {nodes.flatMap((node, index) =>
        node.branches.length > 0 ? (
          node.branches.map((branch, order) => (
            <Branch key={`${index}.${order}`} word={wordOf(node, branch, order)} branch={branch} {...context} />
          ))
        ) : node.script ? (
          <Call key={index} node={node} {...context} />
        ) : (
          <Statement key={index} node={node} />
        ),
      )}
    </ol>
  );
}

function wordOf({ kind }: PlanNode, { condition }: PlanBranch, order: number): string {
  if (order === 0) return kind === 'do' ? 'do while' : kind;
  return condition === undefined ? 'else' : 'else if';
}

function Branch({ word, branch, ...context }: FlowProps & { word: string; branch: PlanBranch }) {
  return (
    <li>
      <button type="button" class="flow-line" onClick={() => openFile(branch.location)}>
        {word.endsWith('while') ? <Repeat class="keyword" /> : <GitBranch class="keyword" />}
        <code>
          <span class="keyword">{word}</span> {withoutSession(branch.condition ?? '')}
        </code>
      </button>
      <Flow nodes={branch.nodes} {...context} />
    </li>
  );
}

function Call({ node, scripts, depth }: FlowProps & { node: PlanNode }) {
  const open = useSignal(depth < OPEN_CALL_DEPTH);
  const script = scripts.find(({ name }) => name === node.script);
  return (
    <li>
      <div class="flow-call">
        <IconButton
          icon={open.value ? ChevronDown : ChevronRight}
          label={`${open.value ? 'Fold' : 'Unfold'} ${node.script}`}
          onClick={() => {
            open.value = !open.value;
          }}
        />
        <button type="button" class="clip" onClick={() => openFile(script?.location ?? node.location)}>
          <code>{node.script}</code>
        </button>
      </div>
      {open.value && script && <Flow nodes={script.nodes} scripts={scripts} depth={depth + 1} />}
    </li>
  );
}

function Statement({ node: { kind, text, feature, location } }: { node: PlanNode }) {
  return (
    <li>
      <button
        type="button"
        class={feature ? 'flow-line flow-feature' : 'flow-line'}
        title={text}
        onClick={() => openFile(location)}
      >
        {!feature && <CornerUpLeft class="keyword" />}
        <code class="clip">
          {feature ? <span class="feature-name">{feature}</span> : <span class="keyword">{text}</span>}
          {feature && <span class="muted">{text.slice(text.indexOf(feature) + feature.length)}</span>}
        </code>
        {kind === 'runcritical' && <span class="chip warning">critical</span>}
      </button>
    </li>
  );
}
