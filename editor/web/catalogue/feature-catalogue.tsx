import { signal } from '@preact/signals';
import { ArrowLeft, SearchX } from 'lucide-preact';
import type { Catalogue, FeatureInfo } from '../../../dsl/catalogue.ts';
import { project } from '../state/gateway.ts';
import { showTool } from '../state/navigation.ts';
import { Empty, IconButton, moveAmongRows } from '../ui/controls.tsx';
import { count } from '../ui/format.ts';
import { matchesWords } from '../ui/search.ts';
import { FeaturePage, Prose } from './feature-page.tsx';
import './catalogue.css';

const query = signal('');
const opened = signal<string>();

export function showFeature(name: string | undefined): void {
  opened.value = name;
  showTool('Features');
}

/** Those that match by name come first. */
function search({ features }: Catalogue, words: string): FeatureInfo[] {
  const textOf = (feature: FeatureInfo) =>
    [feature.name, feature.summary, ...feature.aliases, ...feature.requires, ...feature.reads, ...feature.writes].join(
      ' ',
    );
  const rank = (feature: FeatureInfo) => (matchesWords(feature.name, words) ? 0 : 1);
  return features
    .filter((feature) => matchesWords(textOf(feature), words))
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
}

export function FeatureCatalogue() {
  const catalogue = project.value?.catalogue;
  if (!catalogue) return null;
  const feature = catalogue.features.find(({ name }) => name === opened.value);
  if (feature) {
    return (
      <>
        <div class="bar">
          <IconButton icon={ArrowLeft} label="All features" onClick={() => showFeature(undefined)} />
          <h2 class="clip">{feature.name}</h2>
        </div>
        <FeaturePage feature={feature} catalogue={catalogue} />
      </>
    );
  }
  const found = search(catalogue, query.value);
  return (
    <>
      <div class="bar roomy">
        <input
          type="search"
          class="field spacer"
          aria-label="Search the features"
          placeholder="Search by name, purpose or field"
          value={query}
          onInput={(event) => {
            query.value = event.currentTarget.value;
          }}
        />
        <span class="muted">{count(found.length, 'feature')}</span>
      </div>
      {found.length === 0 && <Empty icon={SearchX} title="No feature matches" />}
      <nav class="scroll catalogue" aria-label="Features" hidden={found.length === 0} onKeyDown={moveAmongRows}>
        {found.map(({ name, summary }) => (
          <button key={name} type="button" class="row two-lines" onClick={() => showFeature(name)}>
            <div>
              <code class="clip feature-name">{name}</code>
              <small>
                <Prose text={summary} />
              </small>
            </div>
          </button>
        ))}
      </nav>
    </>
  );
}
