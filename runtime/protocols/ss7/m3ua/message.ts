// RFC 4666 3.
import { MalformedError } from '../ber/reader.ts';

export const HEADER_SIZE = 8;
export const MAX_M3UA_SIZE = 65_536;
export const M3UA_VERSION = 1;
export const SERVICE_SCCP = 3;
const LABEL_SIZE = 12;

/** The message class in the high octet, the message type in the low. */
export const Kind = {
  ERR: 0x000,
  NTFY: 0x001,
  DATA: 0x101,
  DUNA: 0x201,
  DAVA: 0x202,
  DAUD: 0x203,
  SCON: 0x204,
  DUPU: 0x205,
  DRST: 0x206,
  ASPUP: 0x301,
  ASPDN: 0x302,
  BEAT: 0x303,
  ASPUP_ACK: 0x304,
  ASPDN_ACK: 0x305,
  BEAT_ACK: 0x306,
  ASPAC: 0x401,
  ASPIA: 0x402,
  ASPAC_ACK: 0x403,
  ASPIA_ACK: 0x404,
} as const;

export const Parameter = {
  infoString: 0x0004,
  routingContext: 0x0006,
  diagnosticInformation: 0x0007,
  heartbeatData: 0x0009,
  trafficMode: 0x000b,
  errorCode: 0x000c,
  status: 0x000d,
  aspId: 0x0011,
  affectedPointCode: 0x0012,
  correlationId: 0x0013,
  networkAppearance: 0x0200,
  protocolData: 0x0210,
} as const;

export const ErrorCode = {
  invalidVersion: 0x01,
  unsupportedMessageClass: 0x03,
  unsupportedMessageType: 0x04,
  unsupportedTrafficMode: 0x05,
  unexpectedMessage: 0x06,
  protocolError: 0x07,
  refusedManagementBlocking: 0x0d,
  aspIdRequired: 0x0e,
  invalidAspId: 0x0f,
  parameterFieldError: 0x12,
  invalidNetworkAppearance: 0x15,
  missingParameter: 0x16,
  invalidRoutingContext: 0x19,
  noConfiguredAsForAsp: 0x1a,
} as const;

export const TRAFFIC_MODES = { override: 1, loadshare: 2, broadcast: 3 } as const;

type ParameterName = keyof typeof Parameter;

export interface M3uaMessage {
  readonly kind: number;
  /** By tag. */
  readonly parameters: ReadonlyMap<number, Buffer>;
}

/** What MTP3 carries. */
export interface ProtocolData {
  readonly opc: number;
  readonly dpc: number;
  readonly si: number;
  readonly ni: number;
  readonly sls: number;
  readonly data: Buffer;
}

const padded = (length: number): number => (length + 3) & ~3;

export function nameOf(table: Readonly<Record<string, number>>, value: number): string | undefined {
  return Object.keys(table).find((name) => table[name] === value);
}

export function decodeM3ua(bytes: Buffer): M3uaMessage {
  if (bytes.length < HEADER_SIZE) throw new MalformedError(`an M3UA header needs 8 octets, not ${bytes.length}`);
  if (bytes[0] !== M3UA_VERSION) throw new MalformedError(`the M3UA version is ${bytes[0]}, not 1`);
  const end = bytes.readUInt32BE(4);
  // The length may leave out the last parameter's padding (3.1.4).
  if (padded(end) !== padded(bytes.length) || end > bytes.length) {
    throw new MalformedError(`the M3UA header gives a length of ${end}, but there are ${bytes.length} octets`);
  }
  const parameters = new Map<number, Buffer>();
  for (let at = HEADER_SIZE; at < end; ) {
    const length = at + 4 <= end ? bytes.readUInt16BE(at + 2) : 0;
    if (length < 4 || at + length > end)
      throw new MalformedError(`the M3UA parameter at octet ${at} has a wrong length`);
    parameters.set(bytes.readUInt16BE(at), bytes.subarray(at + 4, at + length));
    at += padded(length);
  }
  return { kind: bytes.readUInt16BE(2), parameters };
}

/** Parameters are written in the order given; a number takes four octets. */
export function encodeM3ua(
  kind: number,
  parameters: { [N in ParameterName]?: Buffer | number | undefined } = {},
): Buffer {
  let size = HEADER_SIZE;
  for (const name in parameters) {
    const value = parameters[name as ParameterName];
    if (value !== undefined) size += 4 + (typeof value === 'number' ? 4 : padded(value.length));
  }
  const bytes = Buffer.allocUnsafe(size).fill(0);
  bytes[0] = M3UA_VERSION;
  bytes.writeUInt16BE(kind, 2);
  let at = bytes.writeUInt32BE(size, 4);
  for (const name in parameters) {
    const value = parameters[name as ParameterName];
    if (value === undefined) continue;
    const length = 4 + (typeof value === 'number' ? 4 : value.length);
    bytes.writeUInt16BE(Parameter[name as ParameterName], at);
    bytes.writeUInt16BE(length, at + 2);
    if (typeof value === 'number') bytes.writeUInt32BE(value, at + 4);
    else bytes.set(value, at + 4);
    at += padded(length);
  }
  return bytes;
}

/** A parameter that is a list of 32-bit numbers; empty if it is absent. */
export function numbersOf({ parameters }: M3uaMessage, tag: number): number[] {
  const bytes = parameters.get(tag);
  return bytes ? Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32BE(index * 4)) : [];
}

export function decodeProtocolData(bytes: Buffer): ProtocolData {
  if (bytes.length < LABEL_SIZE) throw new MalformedError('the protocol data is shorter than a routing label');
  return {
    opc: bytes.readUInt32BE(0),
    dpc: bytes.readUInt32BE(4),
    si: bytes[8] as number,
    ni: bytes[9] as number,
    sls: bytes[11] as number,
    data: bytes.subarray(LABEL_SIZE),
  };
}

export function encodeProtocolData({ opc, dpc, si, ni, sls, data }: ProtocolData): Buffer {
  const bytes = Buffer.allocUnsafe(LABEL_SIZE + data.length);
  bytes.writeUInt32BE(opc, 0);
  bytes.writeUInt32BE(dpc, 4);
  bytes[8] = si;
  bytes[9] = ni;
  bytes[10] = 0;
  bytes[11] = sls;
  bytes.set(data, LABEL_SIZE);
  return bytes;
}
