import { crc32 } from 'node:zlib';
import protobuf from 'protobufjs/minimal.js';
import type { AvpList } from '../protocols/diameter/codec/avp-list.ts';
import { DiameterVendor } from '../protocols/diameter/dictionary/definition.ts';

// The messages of docs/cdr-file.proto. A file is one `CdrFile`, written and read a field at a time.

export const FORMAT_NAME = 'signalbox-cdr';
export const FORMAT_VERSION = 1;

export interface FileHeader {
  readonly kind: 'header';
  readonly format: string;
  readonly version: number;
  readonly timeMs: number;
  readonly nodeName: string;
  readonly nodeId: number;
}

export interface RecordedAvp {
  readonly data: Buffer;
  readonly interfaceName: string;
  readonly specRevision: string;
}

export interface FileRecord {
  readonly kind: 'record';
  readonly timeMs: number;
  readonly avps: readonly RecordedAvp[];
}

export interface FileFooter {
  readonly kind: 'footer';
  readonly timeMs: number;
  readonly records: number;
  /** The file was finished at the start after a crash. */
  readonly recovered: boolean;
  readonly tornBytes: number;
}

export type FileEntry = FileHeader | FileRecord | FileFooter;

const varint = (field: number) => field << 3;
const delimited = (field: number) => (field << 3) | 2;
const fixed32 = (field: number) => (field << 3) | 5;

export const Tag = { header: delimited(1), record: delimited(2), footer: delimited(3) } as const;
/** The tag and value of a record's last field. */
const CHECKSUM_BYTES = 5;
const NO_BYTES: Buffer = Buffer.alloc(0);

function frame(tag: number, write: (writer: protobuf.Writer) => void): Buffer {
  const writer = protobuf.Writer.create().uint32(tag).fork();
  write(writer);
  return writer.ldelim().finish() as Buffer;
}

export function encodeHeader(timeMs: number, nodeName: string, nodeId: number): Buffer {
  return frame(Tag.header, (writer) => {
    writer.uint32(delimited(1)).string(FORMAT_NAME).uint32(varint(2)).uint32(FORMAT_VERSION);
    writer.uint32(varint(3)).uint64(timeMs).uint32(delimited(4)).string(nodeName).uint32(varint(5)).uint32(nodeId);
  });
}

export function encodeFooter({ timeMs, records, recovered, tornBytes }: Omit<FileFooter, 'kind'>): Buffer {
  return frame(Tag.footer, (writer) => {
    writer.uint32(varint(1)).uint64(timeMs).uint32(varint(2)).uint64(records);
    writer.uint32(varint(3)).bool(recovered).uint32(varint(4)).uint64(tornBytes);
  });
}

/** The fields that follow an AVP's bytes: its interface and the revision of its specification. */
function provenance(interfaceName: string, specRevision: string): Uint8Array {
  return protobuf.Writer.create()
    .uint32(delimited(2))
    .string(interfaceName)
    .uint32(delimited(3))
    .string(specRevision)
    .finish();
}

const STANDARD_AVP = provenance('Ro', 'vcb0');
const EXTENSION_AVP = provenance('Ext', 'Ext');

const trailerFor = (vendor: number) => (vendor === 0 || vendor === DiameterVendor.TGPP ? STANDARD_AVP : EXTENSION_AVP);

function varintSize(value: number): number {
  let size = 1;
  for (let rest = value; rest >= 0x80; rest = Math.floor(rest / 0x80)) size++;
  return size;
}

const delimitedSize = (length: number) => 1 + varintSize(length) + length;

/** Writes a tag, and a number or length. Gives the offset after them. */
function writeField(bytes: Buffer, start: number, tag: number, value: number): number {
  let at = start;
  let rest = value;
  bytes[at++] = tag;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes[at++] = (rest % 0x80) | 0x80;
  bytes[at++] = rest;
  return at;
}

/** Every session writes one, so it is laid out here in one buffer: protobuf's writer allocates for each field. */
export function encodeRecord(timeMs: number, avps: AvpList): Buffer {
  const time = Math.floor(timeMs);
  let cdrSize = 0;
  avps.forEachEncoded((length, vendor) => {
    cdrSize += delimitedSize(delimitedSize(length) + trailerFor(vendor).length);
  });
  const bodySize = 1 + varintSize(time) + delimitedSize(cdrSize) + CHECKSUM_BYTES;
  const bytes = Buffer.allocUnsafe(delimitedSize(bodySize));
  const bodyStart = writeField(bytes, 0, Tag.record, bodySize);
  let at = writeField(bytes, writeField(bytes, bodyStart, varint(1), time), delimited(2), cdrSize);
  // The AVPs wait at the far end, and each moves forward into its place: that needs no view of each.
  const encoded = avps.bytes;
  let from = bytes.length - encoded.length;
  bytes.set(encoded, from);
  avps.forEachEncoded((length, vendor) => {
    const trailer = trailerFor(vendor);
    at = writeField(bytes, at, delimited(1), delimitedSize(length) + trailer.length);
    at = writeField(bytes, at, delimited(1), length);
    bytes.copyWithin(at, from, from + length);
    bytes.set(trailer, at + length);
    at += length + trailer.length;
    from += length;
  });
  bytes[at] = fixed32(3);
  bytes.writeUInt32LE(crc32(bytes.subarray(bodyStart, at)), at + 1);
  return bytes;
}

/** Throws if the bytes are not what was written. */
export function decodeEntry(tag: number, body: Buffer): FileEntry {
  if (tag === Tag.record) return decodeRecord(body);
  const fields = readFields(body);
  const number = (field: number) => Number(fields[field] ?? 0);
  const text = (field: number) => String(fields[field] ?? '');
  if (tag === Tag.header) {
    return {
      kind: 'header',
      format: text(1),
      version: number(2),
      timeMs: checkedTime(number(3)),
      nodeName: text(4),
      nodeId: number(5),
    };
  }
  return {
    kind: 'footer',
    timeMs: checkedTime(number(1)),
    records: number(2),
    recovered: number(3) !== 0,
    tornBytes: number(4),
  };
}

function decodeRecord(body: Buffer): FileRecord {
  if (
    body.length <= CHECKSUM_BYTES ||
    crc32(body.subarray(0, -CHECKSUM_BYTES)) !== body.readUInt32LE(body.length - 4)
  ) {
    throw new Error('its checksum is wrong');
  }
  const [, timeMs, cdr] = readFields(body);
  const avps: RecordedAvp[] = [];
  const reader = protobuf.Reader.create(cdr as Buffer);
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    if (tag === delimited(1)) avps.push(readAvp(reader));
    else reader.skipType(tag & 7);
  }
  return { kind: 'record', timeMs: checkedTime(Number(timeMs)), avps };
}

function readAvp(reader: protobuf.Reader): RecordedAvp {
  const avp = { data: NO_BYTES, interfaceName: '', specRevision: '' };
  for (const end = reader.uint32() + reader.pos; reader.pos < end; ) {
    const tag = reader.uint32();
    if (tag === delimited(1)) avp.data = reader.bytes() as Buffer;
    else if (tag === delimited(2)) avp.interfaceName = reader.string();
    else if (tag === delimited(3)) avp.specRevision = reader.string();
    else reader.skipType(tag & 7);
  }
  return avp;
}

/** By field number. Fields of a later version are passed over. */
function readFields(body: Buffer): (number | Buffer | undefined)[] {
  const fields = [];
  const reader = protobuf.Reader.create(body);
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    const field = tag >>> 3;
    if (field < 8 && tag === varint(field)) fields[field] = Number(reader.uint64());
    else if (field < 8 && tag === delimited(field)) fields[field] = reader.bytes() as Buffer;
    else reader.skipType(tag & 7);
  }
  return fields;
}

function checkedTime(timeMs: number): number {
  if (Number.isNaN(new Date(timeMs).getTime())) throw new Error('its time is not valid');
  return timeMs;
}
