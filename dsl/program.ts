import type { FieldInfo } from './catalogue.ts';
import type { Phase, PointName } from './points.ts';
import type { SelectionKey } from './selection-key.ts';

/** A range in a project file. Lines and columns count from 1; `endColumn` is just past the last character. */
export interface Location {
  /** Relative to the project folder, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** How a feature ended. `Pending` means that it has not: the script pauses until `Block.resume`. */
export const Outcome = { Succeeded: 0, Warned: 1, CannotStart: 2, Failed: 3, TimedOut: 4, Pending: 5 } as const;
export type Outcome = (typeof Outcome)[keyof typeof Outcome];

/** `CriticalFailure` comes from `runcritical`, `LoopLimit` from a loop that passed `Subject.maxLoopTurns`. */
export const BlockResult = { Finished: 0, Paused: 1, CriticalFailure: 2, LoopLimit: 3 } as const;
export type BlockResult = (typeof BlockResult)[keyof typeof BlockResult];

/** What compiled code needs of a session. */
export interface Subject {
  /** Field values, in the order of `Program.fields`; `undefined` is unset. */
  readonly values: unknown[];
  readonly scope: Scope;
  readonly maxLoopTurns: number;
  /** While this is set, blocks run in a form that reports each step to it. */
  readonly observer: ScriptObserver | undefined;
  /** Belongs to the compiled code: where a paused block goes on. */
  continuation: unknown;
}

export interface ScriptObserver {
  statement(site: Site): void;
  /** The whole condition of an `if` or a loop was evaluated. */
  condition(site: Site, value: boolean): void;
}

/** A statement or a condition in a script. */
export interface Site {
  /** Its position in `Program.sites`. */
  readonly id: number;
  readonly kind: 'run' | 'runcritical' | 'call' | 'return' | 'if' | 'while' | 'do' | 'condition';
  readonly location: Location;
  /** On one line and without any body, with names as the catalogue spells them. */
  readonly text: string;
}

export interface Block<S extends Subject> {
  readonly point: PointName;
  readonly phase: Phase;
  /** The key of the plan that holds it. */
  readonly plan: string;
  readonly location: Location;
  run(subject: S): BlockResult;
  resume(subject: S, outcome: Outcome): BlockResult;
}

/** One `run` or `runcritical` statement. */
export interface FeatureCall {
  /** The name as the catalogue has it, whichever alias or case the script used. */
  readonly feature: string;
  /** Checked against the schema, with defaults filled in. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly site: Site;
}

/** Supplies the code behind each name, once: before any session runs or, in a very large project, before its plan does. */
export interface Linker<S extends Subject> {
  feature(call: FeatureCall): (subject: S) => Outcome;
  predicate(name: string): (subject: S) => boolean;
}

export interface ListEntry {
  readonly address: string;
  /** The further columns, by their header. */
  readonly columns: Readonly<Record<string, string>>;
}

export interface AddressList {
  readonly size: number;
  has(address: string): boolean;
  /** The entry that matches, in the list's own mode. */
  match(address: string): ListEntry | undefined;
}

/** All that one selection key selects. Keys that select the same share a scope. */
export interface Scope<S extends Subject = Subject> {
  /** At `point.index * PHASES.length + phase`. */
  readonly blocks: readonly (Block<S> | undefined)[];
  /**
   * In the order of `Catalogue.settings`: merged, with defaults filled in, and frozen. Equal settings are one object.
   * Unset when the key has no value for a required property.
   */
  readonly settings: readonly (object | undefined)[];
  /** In the order of `Program.listNames`. */
  readonly lists: readonly (AddressList | undefined)[];
}

/** The executable form of a project's scripts, settings and lists. */
export interface Program<S extends Subject> {
  /** Every field that a session can have: those that the engine fills come first, in the catalogue's order. */
  readonly fields: readonly FieldInfo[];
  readonly listNames: readonly string[];
  readonly sites: readonly Site[];
  /** Fast whatever the number of plans, and its cache does not grow with key values that the project never names. */
  scopeFor(key: SelectionKey): Scope<S>;
}

/** A checked project, ready to be linked. */
export interface CompiledProject {
  /** A hash of the content. */
  readonly revision: string;
  readonly fields: readonly FieldInfo[];
  readonly listNames: readonly string[];
  link<S extends Subject>(linker: Linker<S>): Program<S>;
}
