import { messageOf } from '../../../host/errors.ts';
import { MalformedError, Tag } from './reader.ts';
import { type AsnType, type AsnValue, simpleType } from './types.ts';
import type { BerWriter } from './writer.ts';

/** The versions of the application context that have a field; it is left out of the others. */
export interface Versions {
  readonly since?: number;
  readonly until?: number;
}

export interface OptionalType<Value> extends AsnType<Value>, Versions {
  readonly optional: true;
}

type Members = Readonly<Record<string, AsnType & Versions & { readonly optional?: true }>>;
type OptionalKeys<M> = { [K in keyof M]: M[K] extends { optional: true } ? K : never }[keyof M];
type Flatten<T> = { [K in keyof T]: T[K] } & {};
type Values = Record<string, unknown>;

/** An element that is not described here. It is relayed in its place, and only in the version that it came in. */
export interface UnknownElement {
  readonly bytes: Buffer;
  /** The described field that it follows, if any. */
  readonly after: string | undefined;
  readonly version: number;
}

export type SequenceValue<M> = Flatten<
  { -readonly [K in Exclude<keyof M, OptionalKeys<M>>]: AsnValue<M[K]> } & {
    -readonly [K in OptionalKeys<M>]?: AsnValue<M[K]> | undefined;
  } & {
    unknownElements?: readonly UnknownElement[] | undefined;
  }
>;

/** Exactly one property is set. */
export type ChoiceValue<M> = Flatten<{ -readonly [K in keyof M]?: AsnValue<M[K]> | undefined }>;

export function optional<Value>(type: AsnType<Value>, versions: Versions = {}): OptionalType<Value> {
  return { ...type, ...versions, optional: true };
}

function listOf(members: Members) {
  return Object.entries(members).map(([name, { tags, read, write, optional, since = 0, until = Infinity }]) => {
    return { name, tags, read, write, isOptional: optional === true, since, until };
  });
}

/** Puts the field's name before the cause, so that an error says where it is. */
function inField(name: string, error: unknown): Error {
  const Kind = error instanceof MalformedError ? MalformedError : RangeError;
  return new Kind(`${name}: ${messageOf(error)}`);
}

function writeUnknown(writer: BerWriter, elements: readonly UnknownElement[], place: string | undefined): void {
  for (const { bytes, after, version } of elements)
    if (after === place && version === writer.version) writer.raw(bytes);
}

export function sequence<const M extends Members>(members: M): AsnType<SequenceValue<M>> {
  const fields = listOf(members);
  const required = fields.filter((field) => !field.isOptional);
  return simpleType<Values>(
    Tag.Sequence,
    (reader) => {
      const value: Values = {};
      const after = reader.position;
      let from = 0;
      let unknown: UnknownElement[] | undefined;
      for (const limit = reader.enter(); reader.next(limit); ) {
        let index = from;
        while (index < fields.length && !fields[index]?.tags.includes(reader.tag)) index++;
        const field = fields[index];
        if (!field) {
          unknown ??= [];
          unknown.push({ bytes: reader.element(), after: fields[from - 1]?.name, version: reader.version });
          continue;
        }
        try {
          value[field.name] = field.read(reader);
        } catch (error) {
          throw inField(field.name, error);
        }
        from = index + 1;
      }
      if (unknown) value.unknownElements = unknown;
      for (const { name } of required) if (value[name] === undefined) throw new MalformedError(`${name} is missing`);
      reader.position = after;
      return value;
    },
    (writer, value, tag) => {
      const { version } = writer;
      const unknown = value.unknownElements as readonly UnknownElement[] | undefined;
      const start = writer.open(tag);
      let previous: string | undefined;
      for (const field of fields) {
        if (unknown) writeUnknown(writer, unknown, previous);
        previous = field.name;
        const member = value[field.name];
        if (member === undefined && !field.isOptional) throw new RangeError(`${field.name} is missing`);
        if (member === undefined || version < field.since || version > field.until) continue;
        try {
          field.write(writer, member);
        } catch (error) {
          throw inField(field.name, error);
        }
      }
      if (unknown) writeUnknown(writer, unknown, previous);
      writer.close(start);
    },
  ) as AsnType<never>;
}

export function choice<const M extends Members>(members: M): AsnType<ChoiceValue<M>> {
  const alternatives = listOf(members);
  const type: AsnType<Values> = {
    tags: alternatives.flatMap((alternative) => alternative.tags),
    read(reader) {
      for (const { name, tags, read } of alternatives) {
        if (!tags.includes(reader.tag)) continue;
        const value: Values = {};
        value[name] = read(reader);
        return value;
      }
      return reader.fail('an alternative is unknown');
    },
    write(writer, value) {
      const chosen = alternatives.find(({ name }) => value[name] !== undefined && value[name] !== false);
      if (!chosen) throw new RangeError(`one of ${Object.keys(members).join(', ')} is needed`);
      chosen.write(writer, value[chosen.name]);
    },
  };
  return type as AsnType<never>;
}

export function sequenceOf<Value>(type: AsnType<Value>): AsnType<Value[]> {
  return simpleType(
    Tag.Sequence,
    (reader) => {
      const values: Value[] = [];
      const after = reader.position;
      for (const limit = reader.enter(); reader.next(limit); ) {
        if (!type.tags.includes(reader.tag)) reader.fail('an item of a list has the wrong type');
        values.push(type.read(reader));
      }
      reader.position = after;
      return values;
    },
    (writer, values, tag) => {
      const start = writer.open(tag);
      for (const value of values) type.write(writer, value);
      writer.close(start);
    },
  );
}

/** A sequence that versions before `since` replace by one of its fields, bare. Either form is read. */
export function bareBefore<Value extends object, Key extends keyof Value>(
  since: number,
  key: Key,
  bare: AsnType<NonNullable<Value[Key]>>,
  full: AsnType<Value>,
): AsnType<Value> {
  return {
    tags: [...full.tags, ...bare.tags],
    read: (reader) => (bare.tags.includes(reader.tag) ? ({ [key]: bare.read(reader) } as Value) : full.read(reader)),
    write(writer, value) {
      const member = value[key];
      if (writer.version >= since) full.write(writer, value);
      else if (member !== undefined && member !== null) bare.write(writer, member);
    },
  };
}

/** Also reads `other`, as the same value. It is never written. */
export function alsoRead<Value>(type: AsnType<Value>, other: AsnType<Value>): AsnType<Value> {
  return {
    ...type,
    tags: [...type.tags, ...other.tags],
    read: (reader) => (other.tags.includes(reader.tag) ? other : type).read(reader),
  };
}

/** A type that only some versions have: for the others nothing is written. */
export function onlyIn<Value>({ since = 0, until = Infinity }: Versions, type: AsnType<Value>): AsnType<Value> {
  return {
    ...type,
    write(writer, value, tag) {
      if (writer.version >= since && writer.version <= until) type.write(writer, value, tag);
    },
  };
}
