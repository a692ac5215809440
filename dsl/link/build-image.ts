import type { FieldInfo } from '../catalogue.ts';
import type { Analysis } from '../check/analysis.ts';
import type { CheckedRoutine } from '../check/check-section.ts';
import { describeStep, describeTest } from '../check/describe.ts';
import { forEachField, forEachStep, guardedIn } from '../check/routine.ts';
import { wordsInDefaults } from '../check/schema-defaults.ts';
import type { Site } from '../program.ts';
import { formatSelectionKey, KEY_PARTS, type KeyPart } from '../selection-key.ts';
import type { BlockImage, ProjectImage, RoutineImage } from './image.ts';
import { packTexts, startsOf } from './packed-texts.ts';

/** A routine is the same object for as long as its file is unchanged. */
const packed = new WeakMap<CheckedRoutine, string>();

/** For a project without errors. */
export function buildImage(analysis: Analysis, revision: string): ProjectImage {
  const { configuration, graph } = analysis;
  const files = [...analysis.files.values()];
  const routines = files.flatMap((file) => file.routines);
  const positions = new Map(routines.map((routine, position) => [routine, position]));
  const positionOf = (routine: CheckedRoutine) => positions.get(routine) as number;

  const plans = new Map(configuration.keys.map((key) => [formatSelectionKey(key), '[]']));
  for (const [id, blocks] of analysis.plans) {
    const images = [...blocks].map(
      ([slot, { routine, range }]): BlockImage => ({
        slot,
        routine: positionOf(routine),
        location: routine.source.locate(range),
      }),
    );
    plans.set(id, JSON.stringify(images));
  }

  const planKeys = [...plans.keys()].sort();
  const keys = [...configuration.keys, ...files.flatMap((file) => file.plans.map(({ key }) => key))];
  const keyValues = Object.fromEntries(KEY_PARTS.map((part) => [part, new Set(keys.map((key) => key[part]))]));
  return {
    revision,
    fields: fieldsOf(analysis, routines),
    configuration,
    routines: packTexts(routines.map(pack)),
    siteStarts: startsOf(routines.map(({ siteCount }) => siteCount)),
    scripts: new Map([...graph.scripts].map(([name, { routine }]) => [name, positionOf(routine)])),
    planKeys: packTexts(planKeys),
    plans: packTexts(planKeys.map((id) => plans.get(id) as string)),
    keyValues: keyValues as Record<KeyPart, Set<string>>,
  };
}

/** Each session carries a value for each of these, so the fields of features that never run are left out. */
function fieldsOf({ catalogue, configuration, names }: Analysis, routines: readonly CheckedRoutine[]): FieldInfo[] {
  const used = new Set([...configuration.fields, ...configuration.uses].map(({ name }) => name));
  const features = new Set<string>();
  for (const routine of routines) {
    for (const { feature, uses } of routine.runs) {
      features.add(feature);
      for (const { kind, name } of uses) if (kind === 'reads' || kind === 'writes') used.add(name);
    }
    forEachStep(routine.steps, (step) => {
      for (const { guard } of guardedIn(step)) forEachField(guard.test, ({ field }) => used.add(field));
    });
  }
  for (const { name, requires, reads, writes, settings } of catalogue.features) {
    if (!features.has(name)) continue;
    for (const field of [...requires, ...reads, ...writes]) used.add(field);
    const schemas = catalogue.settings.filter((info) => settings.includes(info.name)).map(({ schema }) => schema);
    for (const word of wordsInDefaults(schemas)) used.add(word);
  }
  const wanted = new Set([...used].map((name) => names.fields.find(name)));
  const { items } = names.fields;
  return [
    ...items.filter((field) => field.filledByEngine),
    ...items.filter((field) => !field.filledByEngine && wanted.has(field)),
  ];
}

function pack(routine: CheckedRoutine): string {
  let json = packed.get(routine);
  if (json === undefined) {
    json = JSON.stringify({ steps: routine.steps, sites: sitesOf(routine) } satisfies RoutineImage);
    packed.set(routine, json);
  }
  return json;
}

function sitesOf({ steps, source }: CheckedRoutine): Omit<Site, 'id'>[] {
  const sites: Omit<Site, 'id'>[] = [];
  forEachStep(steps, (step) => {
    sites[step.site] = { kind: step.kind, location: source.locate(step), text: describeStep(step) };
    for (const { guard } of guardedIn(step)) {
      sites[guard.site] = { kind: 'condition', location: source.locate(guard), text: describeTest(guard.test) };
    }
  });
  return sites;
}
