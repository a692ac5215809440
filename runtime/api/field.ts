import type { FieldInfo } from '../../dsl/catalogue.ts';

export interface Field<Name extends string = string, Value = unknown> extends FieldInfo {
  readonly kind: 'field';
  readonly name: Name;
  /** Never set: it carries the type of the field's value. */
  readonly valueType?: Value;
}

interface FieldDeclaration<Name extends string> {
  readonly name: Name;
  readonly summary: string;
  readonly aliases?: readonly string[];
  readonly filledByEngine?: boolean;
}

interface ScalarTypes {
  boolean: boolean;
  string: string;
  number: number;
}

/** Declares a session field that scripts can test. Declare it once, and share it between features. */
export function defineField<const Name extends string, Type extends keyof ScalarTypes>(
  declaration: FieldDeclaration<Name> & { readonly type: Type },
): Field<Name, ScalarTypes[Type]>;
export function defineField<const Name extends string, const Values extends readonly string[]>(
  declaration: FieldDeclaration<Name> & { readonly type: 'enum'; readonly values: Values },
): Field<Name, Values[number]>;
export function defineField(declaration: FieldInfo): Field {
  return { kind: 'field', ...declaration };
}

/** Declares a field in which features pass data to each other: `defineObjectField<Route>()({ name, summary })`. */
export function defineObjectField<Value>() {
  return <const Name extends string>(declaration: FieldDeclaration<Name>): Field<Name, Value> => ({
    kind: 'field',
    type: 'object',
    ...declaration,
  });
}

export type ValueOf<F extends Field> = F extends Field<string, infer Value> ? Value : never;
