import type { Catalogue, FeatureInfo, JsonSchema } from '../../../dsl/catalogue.ts';
import { describePoints, describeType, propertiesOf, usageOf } from '../../../dsl/service/documentation.ts';

type Entry = readonly [name: string, meaning: string, note?: string];

/** Summaries mark code with backticks. */
export function Prose({ text }: { text: string }) {
  return <>{text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>;
}

export function FeaturePage({ feature, catalogue }: { feature: FeatureInfo; catalogue: Catalogue }) {
  const fields = (names: readonly string[]) =>
    names.map((name): Entry => {
      const field = catalogue.fields.find((candidate) => candidate.name === name);
      return [name, field?.summary ?? '', field?.values?.join(' | ') ?? field?.type];
    });
  const properties = (schema: JsonSchema) =>
    propertiesOf(schema).map((property): Entry => [property.name, property.description, describeType(property)]);
  return (
    <article class="scroll feature-page">
      <p>
        <Prose text={feature.summary} />
      </p>
      <pre>{usageOf(feature)}</pre>
      <section>
        <h3 class="caption">Runs at</h3>
        <p>
          <Prose text={describePoints(feature)} />
        </p>
      </section>
      <Entries title="Parameters" entries={properties(feature.parameters)} />
      <Entries title="Requires" entries={fields(feature.requires)} />
      <Entries title="Reads" entries={fields(feature.reads)} />
      <Entries title="Writes" entries={fields(feature.writes)} />
      <Entries title="Selects the plans" entries={feature.selectsPlans.map((id) => [id, ''])} />
      {catalogue.settings
        .filter(({ name }) => feature.settings.includes(name))
        .map(({ name, schema }) => (
          <Entries
            key={name}
            title={name === feature.name ? 'Settings' : `Shared settings: ${name}`}
            entries={properties(schema)}
          />
        ))}
      <Entries title="Counters" entries={Object.entries(feature.counters)} />
    </article>
  );
}

function Entries({ title, entries }: { title: string; entries: readonly Entry[] }) {
  if (entries.length === 0) return null;
  return (
    <section>
      <h3 class="caption">{title}</h3>
      <dl>
        {entries.map(([name, meaning, note]) => (
          <div key={name}>
            <dt>
              <code class="field-name">{name}</code> <span class="muted">{note}</span>
            </dt>
            <dd>
              <Prose text={meaning} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
