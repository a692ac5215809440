// RFC 9260 3.
export const ChunkType = {
  DATA: 0,
  INIT: 1,
  INIT_ACK: 2,
  SACK: 3,
  HEARTBEAT: 4,
  HEARTBEAT_ACK: 5,
  ABORT: 6,
  SHUTDOWN: 7,
  SHUTDOWN_ACK: 8,
  ERROR: 9,
  COOKIE_ECHO: 10,
  COOKIE_ACK: 11,
  SHUTDOWN_COMPLETE: 14,
} as const;

export const COMMON_HEADER_SIZE = 12;
export const CHUNK_HEADER_SIZE = 4;
/** Leaves room for UDP and IPv6 headers in an Ethernet frame, and for a tunnel. */
export const MAX_PACKET_SIZE = 1400;
/** On ABORT and SHUTDOWN COMPLETE: the tag is the one that the receiver sends with. */
export const TAG_REFLECTED = 1;
const EMPTY: Buffer = Buffer.alloc(0);

export interface Chunk {
  readonly type: number;
  readonly flags: number;
  readonly value: Buffer;
}

export interface Packet {
  readonly sourcePort: number;
  readonly destinationPort: number;
  readonly tag: number;
  readonly chunks: readonly Chunk[];
}

const CRC32C = Int32Array.from({ length: 256 }, (_, octet) => {
  let crc = octet;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f6_3b78 : 0);
  return crc;
});

/** Appendix A. The packet's own checksum counts as zero. */
function checksum(bytes: Buffer): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    const octet = at >= 8 && at < COMMON_HEADER_SIZE ? 0 : (bytes[at] as number);
    crc = (crc >>> 8) ^ (CRC32C[(crc ^ octet) & 0xff] as number);
  }
  return ~crc;
}

export const chunk = (type: number, value = EMPTY, flags = 0): Chunk => ({ type, flags, value });
export const sizeOf = ({ value }: Chunk): number => (CHUNK_HEADER_SIZE + value.length + 3) & ~3;

/** Chunks, parameters and error causes have one layout; for the last two, `type` and `flags` together are the tag. */
export function readChunks(bytes: Buffer, start: number): Chunk[] | undefined {
  const chunks: Chunk[] = [];
  for (let at = start; at + CHUNK_HEADER_SIZE <= bytes.length; ) {
    const length = bytes.readUInt16BE(at + 2);
    if (length < CHUNK_HEADER_SIZE || at + length > bytes.length) return undefined;
    chunks.push(chunk(bytes[at] as number, bytes.subarray(at + CHUNK_HEADER_SIZE, at + length), bytes[at + 1]));
    at += (length + 3) & ~3;
  }
  return chunks;
}

/** Leaves `start` octets free before them. */
export function writeChunks(chunks: readonly Chunk[], start: number): Buffer {
  const bytes = Buffer.allocUnsafe(chunks.reduce((size, each) => size + sizeOf(each), start)).fill(0);
  let at = start;
  for (const each of chunks) {
    bytes[at] = each.type;
    bytes[at + 1] = each.flags;
    bytes.set(each.value, bytes.writeUInt16BE(CHUNK_HEADER_SIZE + each.value.length, at + 2));
    at += sizeOf(each);
  }
  return bytes;
}

/** Undefined for a damaged packet, which is dropped in silence. */
export function decodePacket(bytes: Buffer): Packet | undefined {
  if (bytes.length <= COMMON_HEADER_SIZE || bytes.readInt32LE(8) !== checksum(bytes)) return undefined;
  const chunks = readChunks(bytes, COMMON_HEADER_SIZE);
  if (!chunks) return undefined;
  return {
    sourcePort: bytes.readUInt16BE(0),
    destinationPort: bytes.readUInt16BE(2),
    tag: bytes.readInt32BE(4),
    chunks,
  };
}

export function encodePacket({ sourcePort, destinationPort, tag, chunks }: Packet): Buffer {
  const bytes = writeChunks(chunks, COMMON_HEADER_SIZE);
  bytes.writeUInt16BE(sourcePort, 0);
  bytes.writeUInt16BE(destinationPort, 2);
  bytes.writeInt32BE(tag, 4);
  bytes.writeInt32LE(checksum(bytes), 8);
  return bytes;
}

/** Sequence numbers are kept as signed 32-bit integers, and wrap: this is how far `tsn` is after `other`. */
export const distance = (tsn: number, other: number): number => (tsn - other) | 0;

export const DATA_HEADER_SIZE = 12;
export const DataFlag = { last: 1, first: 2, immediate: 8 } as const;
