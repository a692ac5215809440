// Q.773 4.2.1.
import { applicationTag, BerReader, CONSTRUCTED, MalformedError } from '../ber/reader.ts';
import { BerWriter } from '../ber/writer.ts';
import { type RawComponent, readComponents, writeComponent } from './component.ts';
import { type DialoguePdu, dialoguePortion } from './dialogue-portion.ts';

export const AbortCause = {
  unrecognizedMessageType: 0,
  unrecognizedTransactionId: 1,
  badlyFormattedTransactionPortion: 2,
  incorrectTransactionPortion: 3,
  resourceLimitation: 4,
} as const;

const TAGS = { unidirectional: 1, begin: 2, end: 4, continue: 5, abort: 7 } as const;
const TYPES = new Map(Object.entries(TAGS).map(([type, tag]) => [applicationTag(tag), type as keyof typeof TAGS]));
const OTID = applicationTag(8);
const DTID = applicationTag(9);
const ABORT_CAUSE = applicationTag(10);
const DIALOGUE = applicationTag(11);
const COMPONENTS = applicationTag(12);
const MAX_ID_SIZE = 4;
export const NO_COMPONENTS: readonly never[] = [];

export interface TcapMessage {
  type: keyof typeof TAGS;
  otid?: Buffer | undefined;
  dtid?: Buffer | undefined;
  /** Of an abort by the provider. */
  abortCause?: number | undefined;
  dialogue?: DialoguePdu | undefined;
  components: readonly RawComponent[];
}

/** A message that must be answered with an abort: one with this cause, or without, one from the dialogue's provider. */
export class TransactionError extends MalformedError {
  constructor(
    message: string,
    readonly abortCause: number | undefined,
  ) {
    super(message);
  }
}

export function decodeTcap(bytes: Buffer): TcapMessage {
  const reader = new BerReader(bytes);
  let cause: number | undefined = AbortCause.unrecognizedMessageType;
  try {
    const type = TYPES.get((bytes[0] ?? 0) ^ CONSTRUCTED) ?? reader.fail('the TCAP message is of no known type');
    cause = AbortCause.badlyFormattedTransactionPortion;
    reader.next(bytes.length);
    if (reader.position < bytes.length) reader.fail('octets follow the TCAP message', reader.position);
    const limit = reader.enter();
    const message: TcapMessage = {
      type,
      otid: type === 'begin' || type === 'continue' ? readId(reader, OTID, limit) : undefined,
      dtid: type === 'begin' || type === 'unidirectional' ? undefined : readId(reader, DTID, limit),
      abortCause: undefined,
      dialogue: undefined,
      components: NO_COMPONENTS,
    };
    while (reader.next(limit)) {
      const after = reader.position;
      if (reader.tag === ABORT_CAUSE && type === 'abort') message.abortCause = reader.integer();
      else if (reader.tag === COMPONENTS && message.components === NO_COMPONENTS) {
        message.components = readComponents(reader, reader.enter());
      } else if (reader.tag === DIALOGUE) {
        cause = undefined;
        message.dialogue = dialoguePortion.read(reader);
        cause = AbortCause.badlyFormattedTransactionPortion;
      } else reader.fail('the TCAP message has an element that does not belong in it');
      reader.position = after;
    }
    return message;
  } catch (error) {
    throw error instanceof MalformedError ? new TransactionError(error.message, cause) : error;
  }
}

function readId(reader: BerReader, tag: number, limit: number): Buffer {
  reader.expect(tag, limit, 'a transaction id');
  reader.primitive(1, MAX_ID_SIZE);
  return reader.contents();
}

/** What can be made out of a message that is damaged or cut short, so that its dialogue can be ended. */
export function salvageIds(bytes: Buffer): Pick<TcapMessage, 'otid' | 'dtid'> {
  const ids: Pick<TcapMessage, 'otid' | 'dtid'> = {};
  const length = bytes[1] ?? 0;
  let at = 2 + (length > 0x80 ? length & 0x7f : 0);
  for (const name of ['otid', 'dtid'] as const) {
    const size = bytes[at + 1] ?? 0;
    if (bytes[at] !== (name === 'otid' ? OTID : DTID) || size < 1 || size > MAX_ID_SIZE) continue;
    if (at + 2 + size <= bytes.length) ids[name] = bytes.subarray(at + 2, at + 2 + size);
    at += 2 + size;
  }
  return ids;
}

export function encodeTcap({ type, otid, dtid, abortCause, dialogue, components }: TcapMessage): Buffer {
  const writer = BerWriter.start();
  const start = writer.open(applicationTag(TAGS[type]));
  if (otid) writer.octets(OTID, otid);
  if (dtid) writer.octets(DTID, dtid);
  if (abortCause !== undefined) writer.integer(ABORT_CAUSE, abortCause);
  if (dialogue) dialoguePortion.write(writer, dialogue);
  if (components.length > 0) {
    const portion = writer.open(COMPONENTS);
    for (const component of components) writeComponent(writer, component);
    writer.close(portion);
  }
  writer.close(start);
  return writer.finish();
}
