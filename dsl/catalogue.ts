import type { PointName, PointRole } from './points.ts';

/** What the language knows of the loaded plugins. Plain JSON, so that it can travel to a worker or a browser. */
export interface Catalogue {
  readonly features: readonly FeatureInfo[];
  readonly fields: readonly FieldInfo[];
  readonly predicates: readonly PredicateInfo[];
  /** One entry for each feature that has settings, under its name, and one for each group of shared settings. */
  readonly settings: readonly SettingsInfo[];
}

/**
 * A JSON Schema. In parameters and settings, these `format`s tie a value to the project:
 *
 * - `field-name`: a field that the feature writes
 * - `field-value`: a value for the field that the sibling `field-name` property names
 * - `template`: text in which `{Field}` stands for a field that the feature reads; `{{` and `}}` are braces
 * - `list-name`: an address list
 * - `plan-id`: a plan ID that the feature selects
 */
export type JsonSchema = { readonly [keyword: string]: unknown };

export interface FeatureInfo {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly summary: string;
  /** Unset when it can run anywhere. */
  readonly points?: readonly PointName[];
  /** A feature that talks on a leg must be run again where its reply or timer arrives. */
  readonly continuesAt: readonly PointRole[];
  /** An object schema with one property for each parameter. */
  readonly parameters: JsonSchema;
  /** Names in `Catalogue.settings`. */
  readonly settings: readonly string[];
  readonly requires: readonly string[];
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly selectsPlans: readonly string[];
  /** Name and meaning. */
  readonly counters: Readonly<Record<string, string>>;
  readonly services: readonly string[];
}

/** Scripts cannot look into an `object` field; features pass data to each other in it. */
export type FieldType = 'boolean' | 'string' | 'number' | 'enum' | 'object';

export interface FieldInfo {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly type: FieldType;
  readonly values?: readonly string[];
  readonly summary: string;
  /** The gateway fills it, so no feature has to. */
  readonly filledByEngine?: boolean;
}

export interface PredicateInfo {
  /** As a script spells it, such as `LegManager.currentLeg.releaseLeg`. */
  readonly name: string;
  readonly summary: string;
}

export interface SettingsInfo {
  readonly name: string;
  readonly summary: string;
  readonly schema: JsonSchema;
}
