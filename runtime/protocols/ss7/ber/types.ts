import { BerReader, contextTag, MalformedError, Tag } from './reader.ts';
import { BerWriter } from './writer.ts';

/** An ASN.1 type, as data. The TypeScript type of its values follows from the description. */
export interface AsnType<Value = unknown> {
  /** A choice has the tags of all its alternatives. */
  readonly tags: readonly number[];
  /** Reads the reader's current element, and leaves the reader after it. */
  read(reader: BerReader): Value;
  /** `tag` replaces the type's own. */
  write(writer: BerWriter, value: Value, tag?: number): void;
}

export type AsnValue<Type> = Type extends AsnType<infer Value> ? Value : never;

export function decodeValue<Value>(type: AsnType<Value>, bytes: Buffer, version?: number): Value {
  const reader = new BerReader(bytes, version);
  if (!reader.next(bytes.length) || !type.tags.includes(reader.tag)) throw new MalformedError('the type is wrong');
  return type.read(reader);
}

export function encodeValue<Value>(type: AsnType<Value>, value: Value, version?: number): Buffer {
  const writer = BerWriter.start(version);
  type.write(writer, value);
  return writer.finish();
}

export function simpleType<Value>(
  own: number,
  read: (reader: BerReader) => Value,
  write: (writer: BerWriter, value: Value, tag: number) => void,
): AsnType<Value> {
  return { tags: [own], read, write: (writer, value, tag = own) => write(writer, value, tag) };
}

export const integer = simpleType<number>(
  Tag.Integer,
  (reader) => reader.integer(),
  (writer, value, tag) => writer.integer(tag, value),
);

export const boolean = simpleType<boolean>(
  Tag.Boolean,
  (reader) => reader.primitive(1, 1) > 0 && reader.bytes[reader.start] !== 0,
  (writer, value, tag) => writer.integer(tag, value ? -1 : 0),
);

/** NULL, which says something by being there. */
export const flag = simpleType<boolean>(
  Tag.Null,
  (reader) => reader.primitive(0, 0) === 0,
  (writer, value, tag) => value && writer.close(writer.open(tag, false)),
);

/** A constructed type whose contents are relayed as they came. */
export const opaque = simpleType<Buffer>(
  Tag.Sequence,
  (reader) => (reader.constructed ? reader.contents() : reader.fail('a sequence is primitive')),
  (writer, value, tag) => writer.octets(tag, value, true),
);

export function octets(min: number, max = min): AsnType<Buffer> {
  return simpleType(
    Tag.OctetString,
    (reader) => {
      reader.primitive(min, max);
      return reader.contents();
    },
    (writer, value, tag) => {
      if (value.length < min || value.length > max) {
        throw new RangeError(`${value.length} octets are not ${min} to ${max}`);
      }
      writer.octets(tag, value);
    },
  );
}

/** The names are numbered from `first`, with `undefined` for a gap. A value without a name stays a number. */
export function enumerated<const Name extends string>(
  names: readonly (Name | undefined)[],
  first = 0,
): AsnType<Name | number> {
  return simpleType<Name | number>(
    Tag.Enumerated,
    (reader) => names[reader.integer() - first] ?? reader.integer(),
    (writer, value, tag) => {
      if (typeof value !== 'number' && !names.includes(value)) {
        throw new RangeError(`"${value}" is not one of ${names.filter(Boolean).join(', ')}`);
      }
      writer.integer(tag, typeof value === 'number' ? value : names.indexOf(value) + first);
    },
  );
}

/** A BIT STRING of at least `size` bits, as the names of those that are set. Bits without a name are dropped. */
export function namedBits<const Name extends string>(names: readonly Name[], size: number): AsnType<Name[]> {
  return simpleType(
    Tag.BitString,
    (reader) => {
      const { bytes, start } = reader;
      const count = (reader.primitive(1, 9) - 1) * 8 - (bytes[start] as number);
      return names.filter((_, bit) => bit < count && (bytes[start + 1 + (bit >> 3)] as number) & (0x80 >> (bit & 7)));
    },
    (writer, value, tag) => {
      const bits = value.map((name) => names.indexOf(name));
      if (bits.includes(-1)) throw new RangeError(`"${value[bits.indexOf(-1)]}" is not one of ${names.join(', ')}`);
      const count = Math.max(size, ...bits.map((bit) => bit + 1));
      const contents = Buffer.alloc(1 + Math.ceil(count / 8));
      contents[0] = -count & 7;
      for (const bit of bits) contents[1 + (bit >> 3)] = (contents[1 + (bit >> 3)] as number) | (0x80 >> (bit & 7));
      writer.octets(tag, contents);
    },
  );
}

/** `[number] IMPLICIT`. */
export function tagged<Value>(number: number, type: AsnType<Value>): AsnType<Value> {
  return simpleType(contextTag(number), type.read, type.write);
}

/** `[number] EXPLICIT`, which is what a tag on a choice always means. */
export function explicit<Value>(number: number, type: AsnType<Value>): AsnType<Value> {
  return simpleType(
    contextTag(number),
    (reader) => {
      const after = reader.position;
      if (!reader.next(reader.enter()) || !type.tags.includes(reader.tag)) reader.fail('an alternative is unknown');
      const value = type.read(reader);
      reader.position = after;
      return value;
    },
    (writer, value, tag) => {
      const start = writer.open(tag);
      type.write(writer, value);
      writer.close(start);
    },
  );
}
