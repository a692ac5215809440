import { readRpAddress, type SmsAddress, writeRpAddress } from './address.ts';
import { checkedLength, OctetReader, SmsFormatError } from './octets.ts';
import type { SmsDirection } from './tpdu.ts';

/** The media type of a SIP body that holds an RP message (TS 24.341 §7.1). */
export const SMS_CONTENT_TYPE = 'application/vnd.3gpp.sms';

interface RpHeader {
  readonly direction: SmsDirection;
  readonly reference: number;
}

export interface RpData extends RpHeader {
  readonly type: 'RP-DATA';
  /** The destination of a message from a phone, and the originator of one to a phone. */
  readonly serviceCentre: SmsAddress | undefined;
  readonly tpdu: Buffer;
}

export interface RpAck extends RpHeader {
  readonly type: 'RP-ACK';
  readonly tpdu?: Buffer | undefined;
}

export interface RpError extends RpHeader {
  readonly type: 'RP-ERROR';
  readonly cause: number;
  readonly diagnostic?: number | undefined;
  readonly tpdu?: Buffer | undefined;
}

export interface RpSmma extends RpHeader {
  readonly type: 'RP-SMMA';
}

/** TS 24.011 §7.3. */
export type RpMessage = RpData | RpAck | RpError | RpSmma;

/** TS 24.011 table 8.4. */
export const RpCause = {
  UNASSIGNED_NUMBER: 1,
  OPERATOR_DETERMINED_BARRING: 8,
  CALL_BARRED: 10,
  RESERVED: 11,
  SHORT_MESSAGE_TRANSFER_REJECTED: 21,
  MEMORY_CAPACITY_EXCEEDED: 22,
  DESTINATION_OUT_OF_ORDER: 27,
  UNIDENTIFIED_SUBSCRIBER: 28,
  FACILITY_REJECTED: 29,
  UNKNOWN_SUBSCRIBER: 30,
  NETWORK_OUT_OF_ORDER: 38,
  TEMPORARY_FAILURE: 41,
  CONGESTION: 42,
  RESOURCES_UNAVAILABLE: 47,
  REQUESTED_FACILITY_NOT_SUBSCRIBED: 50,
  REQUESTED_FACILITY_NOT_IMPLEMENTED: 69,
  INVALID_SHORT_MESSAGE_REFERENCE_VALUE: 81,
  SEMANTICALLY_INCORRECT_MESSAGE: 95,
  INVALID_MANDATORY_INFORMATION: 96,
  MESSAGE_TYPE_NONEXISTENT_OR_NOT_IMPLEMENTED: 97,
  MESSAGE_NOT_COMPATIBLE_WITH_SHORT_MESSAGE_PROTOCOL_STATE: 98,
  INFORMATION_ELEMENT_NONEXISTENT_OR_NOT_IMPLEMENTED: 99,
  PROTOCOL_ERROR: 111,
  INTERWORKING: 127,
} as const;

export type RpCauseName = keyof typeof RpCause;

export function rpCauseName(cause: number): RpCauseName | undefined {
  return (Object.keys(RpCause) as RpCauseName[]).find((name) => RpCause[name] === cause);
}

/** By RP-Message-Type-Indicator, whose lowest bit is the direction. */
const TYPES = ['RP-DATA', 'RP-ACK', 'RP-ERROR', 'RP-SMMA'] as const;
const USER_DATA_ELEMENT = 0x41;
const MAX_TPDU_OCTETS = 232;

export function decodeRp(bytes: Buffer): RpMessage {
  const reader = new OctetReader(bytes);
  const indicator = reader.octet('RP-Message-Type') & 7;
  if (indicator === 7) throw new SmsFormatError('RP-Message-Type 7 is reserved');
  const type = TYPES[indicator >> 1] as RpMessage['type'];
  const direction = indicator & 1 ? 'mt' : 'mo';
  const reference = reader.octet('RP-Message-Reference');
  switch (type) {
    case 'RP-DATA': {
      const originator = readRpAddress(reader, 'RP-Originator-Address');
      const destination = readRpAddress(reader, 'RP-Destination-Address');
      const serviceCentre = direction === 'mo' ? destination : originator;
      return { type, direction, reference, serviceCentre, tpdu: reader.counted('RP-User-Data') };
    }
    case 'RP-ACK':
      return { type, direction, reference, tpdu: readOptionalTpdu(reader) };
    case 'RP-ERROR': {
      const [cause, diagnostic] = reader.counted('RP-Cause');
      if (cause === undefined) throw new SmsFormatError('RP-Cause is empty');
      return { type, direction, reference, cause: cause & 0x7f, diagnostic, tpdu: readOptionalTpdu(reader) };
    }
    case 'RP-SMMA':
      return { type, direction, reference };
  }
}

export function encodeRp(message: RpMessage): Buffer {
  const indicator = TYPES.indexOf(message.type) * 2 + (message.direction === 'mt' ? 1 : 0);
  const tpdu = message.type === 'RP-SMMA' ? undefined : message.tpdu;
  const head = [indicator, message.reference, ...elementsBeforeUserData(message)];
  if (!tpdu) return Buffer.from(head);
  return Buffer.concat([Buffer.from([...head, checkedLength(tpdu, 'RP-User-Data', MAX_TPDU_OCTETS)]), tpdu]);
}

function elementsBeforeUserData(message: RpMessage): number[] {
  if (message.type === 'RP-SMMA') return [];
  if (message.type === 'RP-DATA') {
    const address = writeRpAddress(message.serviceCentre, "the service centre's address");
    return message.direction === 'mo' ? [0, ...address] : [...address, 0];
  }
  const userData = message.tpdu ? [USER_DATA_ELEMENT] : [];
  if (message.type === 'RP-ACK') return userData;
  const { cause, diagnostic } = message;
  return [...(diagnostic === undefined ? [1, cause] : [2, cause, diagnostic]), ...userData];
}

/** An optional element that is unknown, empty or cut short counts as absent (TS 24.011 §9.3). */
function readOptionalTpdu(reader: OctetReader): Buffer | undefined {
  if (reader.peek() !== USER_DATA_ELEMENT) return undefined;
  reader.octet('RP-User-Data');
  const length = reader.peek() ?? 0;
  return length > 0 && length < reader.remaining ? reader.counted('RP-User-Data') : undefined;
}
