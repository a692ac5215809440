import type { Feature } from '../api/feature.ts';
import type { Field } from '../api/field.ts';

const VALUES = Symbol('values');
const SLOTS = Symbol('slots');

/** The `fields` of one run of a feature: a window on the session's values. */
export class FieldView {
  [VALUES]: unknown[];
  readonly [SLOTS]: readonly number[];

  constructor(values: unknown[], slots: readonly number[]) {
    this[VALUES] = values;
    this[SLOTS] = slots;
  }
}

export interface FieldViewType {
  /** The order in which a view wants its slots. */
  readonly fields: readonly Field[];
  readonly View: typeof FieldView;
}

const viewTypes = new WeakMap<Feature, FieldViewType>();

/** One class for each feature, whatever the revision, so that `run` stays optimised across reloads. */
export function fieldViewTypeOf(feature: Feature): FieldViewType {
  let viewType = viewTypes.get(feature);
  if (!viewType) {
    viewType = createViewType(feature);
    viewTypes.set(feature, viewType);
  }
  return viewType;
}

function createViewType({ name, requires = [], reads = [], writes = [] }: Feature): FieldViewType {
  const fields = [...requires, ...reads, ...writes];
  class View extends FieldView {}
  fields.forEach((field, index) => {
    Object.defineProperty(View.prototype, field.name, {
      configurable: true,
      get(this: FieldView) {
        return this[VALUES][this[SLOTS][index] as number];
      },
      set: writes.includes(field)
        ? function (this: FieldView, value: unknown) {
            this[VALUES][this[SLOTS][index] as number] = value;
          }
        : () => {
            throw new TypeError(`${name} does not declare that it writes ${field.name}`);
          },
    });
  });
  return { fields, View };
}

/** A feature that was given up on may still be running; from now on it writes to a copy. */
export function detachView(view: FieldView): void {
  view[VALUES] = [...view[VALUES]];
}
