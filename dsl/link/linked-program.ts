import type { Catalogue, FieldInfo, JsonSchema } from '../catalogue.ts';
import type { RunStep } from '../check/routine.ts';
import { FALLBACK_SLOTS, phaseAt, pointAt, SLOT_COUNT } from '../plan-table.ts';
import type { Phase, PointName } from '../points.ts';
import type { Block, BlockResult, Linker, Location, Outcome, Program, Scope, Site, Subject } from '../program.ts';
import type { SelectionKey } from '../selection-key.ts';
import { createResolver } from '../settings/resolver.ts';
import type { Frame } from './generate.ts';
import type { BlockImage, ProjectImage, RoutineImage } from './image.ts';
import { type Environment, LinkedRoutine } from './linked-routine.ts';
import { findText, textAt } from './packed-texts.ts';
import { ScopeIndex } from './scope-index.ts';

/**
 * Linking holds up traffic, so a project with more statements and conditions than this is not linked ahead: each of
 * its plans is linked when a key first selects it.
 */
const MAX_SITES_LINKED_AHEAD = 1000;

export class LinkedProgram<S extends Subject> implements Program<S> {
  readonly fields: readonly FieldInfo[];
  private readonly scopes: ScopeIndex<Scope<S>>;
  private readonly environment: Environment<S>;
  private readonly unpacked = new Map<number, RoutineImage & { sites: Site[] }>();
  private readonly routines = new Map<number, LinkedRoutine<S>>();
  private readonly plans = new Map<string, LinkedBlock<S>[]>();
  private allSites: Site[] | undefined;

  constructor(
    private readonly image: ProjectImage,
    readonly listNames: readonly string[],
    catalogue: Catalogue,
    linker: Linker<S>,
  ) {
    this.fields = image.fields;
    const slots = new Map(image.fields.map(({ name }, slot) => [name, slot]));
    const schemas = new Map(catalogue.features.map(({ name, parameters }) => [name, parameters]));
    this.environment = {
      field: (name) => slots.get(name) as number,
      list: (name) => listNames.indexOf(name),
      feature: (step, site) =>
        linker.feature({ feature: step.feature, parameters: withDefaults(step, schemas.get(step.feature)), site }),
      predicate: (name) => linker.predicate(name),
      script: (name) => this.routine(image.scripts.get(name) as number),
    };
    const resolve = createResolver(image.configuration, catalogue);
    this.scopes = new ScopeIndex(image, (key, matches) => ({ blocks: this.blocksOf(matches), ...resolve(key) }));
    const isSmall = (image.siteStarts.at(-1) as number) <= MAX_SITES_LINKED_AHEAD;
    if (isSmall) for (const position of this.positions) this.routine(position);
  }

  get sites(): readonly Site[] {
    this.allSites ??= this.positions.flatMap((position) => this.unpack(position).sites);
    return this.allSites;
  }

  scopeFor(key: SelectionKey): Scope<S> {
    return this.scopes.scopeFor(key);
  }

  private get positions(): number[] {
    return [...this.image.siteStarts.subarray(1).keys()];
  }

  private blocksOf(matches: readonly string[]): (Block<S> | undefined)[] {
    const blocks = new Array<Block<S> | undefined>(SLOT_COUNT).fill(undefined);
    for (const id of matches) for (const block of this.plan(id)) blocks[block.slot] ??= block;
    for (const [slot, fallback] of FALLBACK_SLOTS) blocks[slot] ??= blocks[fallback];
    return blocks;
  }

  private plan(id: string): LinkedBlock<S>[] {
    return remembered(this.plans, id, () => {
      const images: BlockImage[] = JSON.parse(textAt(this.image.plans, findText(this.image.planKeys, id)));
      return images.map(({ slot, location, routine }) => new LinkedBlock(id, slot, location, this.routine(routine)));
    });
  }

  private routine(position: number): LinkedRoutine<S> {
    return remembered(this.routines, position, () => {
      const { steps, sites } = this.unpack(position);
      return new LinkedRoutine(steps, sites, this.environment);
    });
  }

  private unpack(position: number): RoutineImage & { sites: Site[] } {
    return remembered(this.unpacked, position, () => {
      const { routines, siteStarts } = this.image;
      const { steps, sites }: RoutineImage = JSON.parse(textAt(routines, position));
      const first = siteStarts[position] as number;
      return { steps, sites: sites.map((site, index) => ({ id: first + index, ...site })) };
    });
  }
}

class LinkedBlock<S extends Subject> implements Block<S> {
  readonly point: PointName;
  readonly phase: Phase;

  constructor(
    readonly plan: string,
    readonly slot: number,
    readonly location: Location,
    private readonly routine: LinkedRoutine<S>,
  ) {
    this.point = pointAt(slot).name;
    this.phase = phaseAt(slot);
  }

  run(subject: S): BlockResult {
    return this.routine.run(subject);
  }

  resume(subject: S, outcome: Outcome): BlockResult {
    const frame = subject.continuation as Frame;
    subject.continuation = undefined;
    return this.routine.resume(subject, frame, outcome);
  }
}

function withDefaults({ parameters }: RunStep, schema: JsonSchema | undefined): Readonly<Record<string, unknown>> {
  const properties = Object.entries((schema?.properties ?? {}) as Record<string, JsonSchema>);
  const defaults = properties
    .filter(([, property]) => 'default' in property)
    .map(([name, property]) => [name, property.default]);
  return Object.freeze({ ...Object.fromEntries(defaults), ...parameters });
}

function remembered<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = cache.get(key) ?? create();
  cache.set(key, value);
  return value;
}
