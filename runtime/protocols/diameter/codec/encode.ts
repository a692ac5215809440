import type { AvpDefinition } from '../dictionary/definition.ts';
import type { Dictionary } from '../dictionary/dictionary.ts';
import { encodeAddress } from './address.ts';
import { AvpList } from './avp-list.ts';
import { AvpFlag, type Avps } from './avps.ts';
import { encodeTime } from './time.ts';

export const MAX_MESSAGE_BYTES = 1 << 20;

/** Encoding never waits, so every message is built in this one buffer and then copied out at its exact size. */
const scratch = Buffer.allocUnsafeSlow(MAX_MESSAGE_BYTES + 64);
const view = new DataView(scratch.buffer);
/** Up to this length, copying ASCII by hand is faster than a call into Node. */
const SHORT_TEXT = 64;

/** `headroom` bytes are left free at the start, for a message header. */
export function encodeAvps(avps: Avps, dictionary: Dictionary, headroom = 0): Buffer {
  const end = writeGroup(avps, dictionary, headroom);
  const bytes = Buffer.allocUnsafe(end);
  scratch.copy(bytes, 0, 0, end);
  return bytes;
}

function writeGroup(group: object, dictionary: Dictionary, start: number): number {
  if (group instanceof AvpList) return pad(writeBytes(group.bytes, start));
  let at = start;
  for (const name in group) {
    const value = (group as Record<string, unknown>)[name];
    if (value === undefined) continue;
    const definition = dictionary.named(name);
    if (!definition && name !== 'AVP') throw new Error(`no dictionary has the AVP ${name}`);
    if (!Array.isArray(value)) at = writeAvp(definition, value, dictionary, at);
    else for (const item of value) if (item !== undefined) at = writeAvp(definition, item, dictionary, at);
  }
  return at;
}

function writeAvp(definition: AvpDefinition | undefined, value: unknown, dictionary: Dictionary, at: number): number {
  if (!definition) return writeGroup(value as object, dictionary, at);
  const { code, vendor, mandatory } = definition;
  requireRoom(at);
  view.setUint32(at, code);
  if (vendor !== 0) view.setUint32(at + 8, vendor);
  const end = writeValue(definition, value, dictionary, at + (vendor === 0 ? 8 : 12));
  if (end === undefined)
    throw new Error(`${definition.name} is of type ${definition.type}, and cannot hold ${String(value)}`);
  const flags = (vendor === 0 ? 0 : AvpFlag.Vendor) | (mandatory ? AvpFlag.Mandatory : 0);
  view.setUint32(at + 4, (flags << 24) | (end - at));
  return pad(end);
}

/** Gives the end of what it wrote, or undefined if the value does not fit the type. */
function writeValue(
  { type, values }: AvpDefinition,
  value: unknown,
  dictionary: Dictionary,
  at: number,
): number | undefined {
  switch (type) {
    case 'Grouped':
      return typeof value === 'object' && value !== null ? writeGroup(value, dictionary, at) : undefined;
    case 'Unsigned32':
      return writeInteger(value, 0, at);
    case 'Integer32':
    case 'Enumerated':
      return writeInteger(typeof value === 'string' ? values?.[value] : value, -(2 ** 31), at);
    case 'Time':
      return writeInteger(encodeTime(Number(value)), 0, at);
    case 'Integer64':
    case 'Unsigned64':
      return writeInteger64(value, type === 'Integer64', at);
    case 'Float32':
      return typeof value === 'number' ? scratch.writeFloatBE(value, at) : undefined;
    case 'Float64':
      return typeof value === 'number' ? scratch.writeDoubleBE(value, at) : undefined;
    case 'Address': {
      const bytes = typeof value === 'string' ? encodeAddress(value) : value;
      return bytes instanceof Uint8Array ? writeBytes(bytes, at) : undefined;
    }
    default:
      if (typeof value === 'string') return writeText(value, at);
      return value instanceof Uint8Array ? writeBytes(value, at) : undefined;
  }
}

function writeInteger(value: unknown, lowest: number, at: number): number | undefined {
  if (!Number.isInteger(value) || (value as number) < lowest || (value as number) >= lowest + 2 ** 32) return undefined;
  view.setUint32(at, value as number);
  return at + 4;
}

function writeInteger64(value: unknown, isSigned: boolean, at: number): number | undefined {
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) return undefined;
  const exact = BigInt(value as bigint | number);
  if ((isSigned ? BigInt.asIntN(64, exact) : BigInt.asUintN(64, exact)) !== exact) return undefined;
  view.setBigUint64(at, exact);
  return at + 8;
}

function writeText(text: string, at: number): number {
  const { length } = text;
  if (length <= SHORT_TEXT && at + length <= MAX_MESSAGE_BYTES) {
    let seen = 0;
    for (let index = 0; index < length; index++) {
      const unit = text.charCodeAt(index);
      scratch[at + index] = unit;
      seen |= unit;
    }
    if (seen < 0x80) return at + length;
  }
  return requireRoom(at + scratch.write(text, at));
}

function writeBytes(bytes: Uint8Array, at: number): number {
  const end = requireRoom(at + bytes.length);
  scratch.set(bytes, at);
  return end;
}

function pad(end: number): number {
  view.setUint32(end, 0);
  return (end + 3) & ~3;
}

function requireRoom(end: number): number {
  if (end > MAX_MESSAGE_BYTES) throw new Error(`the AVPs take more than ${MAX_MESSAGE_BYTES} bytes`);
  return end;
}
