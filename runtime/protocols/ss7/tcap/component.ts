// Q.773 4.2.2.
import { type BerReader, contextTag, MalformedError, Tag } from '../ber/reader.ts';
import type { BerWriter } from '../ber/writer.ts';

/** The kind of problem in the high octet, its code in the low. */
export const Problem = {
  unrecognizedComponent: 0x000,
  mistypedComponent: 0x001,
  badlyStructuredComponent: 0x002,
  duplicateInvokeId: 0x100,
  unrecognizedOperation: 0x101,
  mistypedArgument: 0x102,
  resourceLimitation: 0x103,
  resultOfUnknownInvoke: 0x200,
  mistypedResult: 0x202,
  errorOfUnknownInvoke: 0x300,
} as const;

/** A component whose parameter has not been read. An unreadable one is `malformed`, with the problem to reject it with. */
export interface RawComponent {
  readonly type: 'invoke' | 'result' | 'partialResult' | 'error' | 'reject' | 'malformed';
  readonly invokeId: number | undefined;
  /** The operation, the error or the problem. A global code, which MAP and CAP do not use, is -1. */
  readonly code: number | undefined;
  readonly parameter: Buffer | undefined;
}

const TAGS = { invoke: 1, result: 2, error: 3, reject: 4, partialResult: 7 } as const;
const TYPES = new Map(Object.entries(TAGS).map(([type, number]) => [contextTag(number), type as keyof typeof TAGS]));
const LINKED_ID = contextTag(0);

export function rejection(invokeId: number | undefined, problem: number): RawComponent {
  return { type: 'reject', invokeId, code: problem, parameter: undefined };
}

/** Reads up to `limit`. What follows a malformed component is dropped (Q.774 3.2.2.2). */
export function readComponents(reader: BerReader, limit: number): RawComponent[] {
  const components: RawComponent[] = [];
  let invokeId: number | undefined;
  let problem: number = Problem.badlyStructuredComponent;
  try {
    while (reader.next(limit)) {
      const after = reader.position;
      const type = TYPES.get(reader.tag);
      problem = Problem.unrecognizedComponent;
      if (!type) return reader.fail('a component is of no known type');
      problem = Problem.mistypedComponent;
      const end = reader.enter();
      if (type === 'reject') {
        if (reader.next(end) && reader.tag === Tag.Integer) invokeId = reader.integer();
      } else {
        reader.expect(Tag.Integer, end, 'the invoke id');
        invokeId = reader.integer();
      }
      problem = Problem.badlyStructuredComponent;
      components.push(readBody(reader, type, invokeId, end));
      invokeId = undefined;
      reader.position = after;
    }
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    components.push({ type: 'malformed', invokeId, code: problem, parameter: undefined });
  }
  return components;
}

function readBody(reader: BerReader, type: keyof typeof TAGS, invokeId: number | undefined, end: number): RawComponent {
  let limit = end;
  if (type === 'result' || type === 'partialResult') {
    if (!reader.next(end)) return { type, invokeId, code: undefined, parameter: undefined };
    limit = reader.enter();
  }
  if (!reader.next(limit) || (type === 'invoke' && reader.tag === LINKED_ID && !reader.next(limit))) {
    reader.fail('a component has no code');
  }
  if (type === 'reject') return rejection(invokeId, ((reader.tag & 3) << 8) | (reader.integer() & 0xff));
  if (reader.tag !== Tag.Integer && reader.tag !== Tag.ObjectIdentifier) reader.fail('a code has the wrong type');
  const code = reader.tag === Tag.Integer ? reader.integer() : -1;
  return { type, invokeId, code, parameter: reader.next(limit) ? reader.element() : undefined };
}

export function writeComponent(writer: BerWriter, { type, invokeId, code = 0, parameter }: RawComponent): void {
  const start = writer.open(contextTag(TAGS[type as keyof typeof TAGS]));
  if (invokeId === undefined) writer.close(writer.open(Tag.Null, false));
  else writer.integer(Tag.Integer, invokeId);
  if (type === 'reject') writer.integer(contextTag(code >> 8), code & 0xff);
  else if (type === 'invoke' || type === 'error') {
    writer.integer(Tag.Integer, code);
    if (parameter) writer.raw(parameter);
  } else if (parameter) {
    const result = writer.open(Tag.Sequence);
    writer.integer(Tag.Integer, code);
    writer.raw(parameter);
    writer.close(result);
  }
  writer.close(start);
}
