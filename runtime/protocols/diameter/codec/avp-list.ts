import { DiameterResult } from '../dictionary/commands.ts';
import type { AvpDefinition, AvpType } from '../dictionary/definition.ts';
import type { Dictionary } from '../dictionary/dictionary.ts';
import { decodeAddress } from './address.ts';
import { AvpFlag, type AvpName, type AvpValue, MAX_GROUP_DEPTH, MalformedDiameterError } from './avps.ts';
import { decodeTime } from './time.ts';

export interface DecodedAvp {
  readonly code: number;
  readonly vendor: number;
  /** Unset for an AVP that the dictionary lacks, whose value is then its bytes. */
  readonly definition: AvpDefinition | undefined;
  readonly value: unknown;
  /** The whole AVP, with its header and padding. */
  readonly encoded: AvpList;
}

const FIXED_SIZES: Partial<Record<AvpType, number>> = {
  Integer32: 4,
  Unsigned32: 4,
  Float32: 4,
  Enumerated: 4,
  Time: 4,
  Integer64: 8,
  Unsigned64: 8,
  Float64: 8,
};

/** Received AVPs. They stay bytes, and one is decoded when it is asked for. Call `check` before reading foreign bytes. */
export class AvpList {
  constructor(
    private readonly buffer: Buffer,
    readonly dictionary: Dictionary,
    private readonly start = 0,
    private readonly end = buffer.length,
  ) {}

  get bytes(): Buffer {
    return this.buffer.subarray(this.start, this.end);
  }

  /** The first AVP of this name. */
  get<Name extends AvpName>(name: Name): AvpValue<Name> | undefined;
  get(name: string): unknown;
  get(name: string): unknown {
    const definition = this.definitionOf(name);
    const at = this.find(definition, this.start);
    return at < 0 ? undefined : this.valueAt(at, definition);
  }

  all<Name extends AvpName>(name: Name): AvpValue<Name>[];
  all(name: string): unknown[];
  all(name: string): unknown[] {
    const definition = this.definitionOf(name);
    const values = [];
    for (let at = this.find(definition, this.start); at >= 0; at = this.find(definition, this.next(at))) {
      values.push(this.valueAt(at, definition));
    }
    return values;
  }

  entries(): DecodedAvp[] {
    const entries = [];
    for (let at = this.start; at < this.end; at = this.next(at)) {
      const code = this.buffer.readUInt32BE(at);
      const vendor = this.vendorAt(at);
      const definition = this.dictionary.find(vendor, code);
      const encoded = new AvpList(this.buffer, this.dictionary, at, Math.min(this.next(at), this.end));
      entries.push({ code, vendor, definition, value: this.valueAt(at, definition), encoded });
    }
    return entries;
  }

  /** The length of each AVP with its header and padding, without decoding it. */
  forEachEncoded(visit: (length: number, vendor: number) => void): void {
    for (let at = this.start, next = at; at < this.end; at = next) {
      next = this.next(at);
      visit(next - at, this.vendorAt(at));
    }
  }

  /** Throws for a wrong length at any depth; and, if told to, for an unknown AVP with the M bit (RFC 6733 section 4.1). */
  check(refuseUnknown = false): this {
    this.checkRange(this.start, this.end, refuseUnknown, 0);
    return this;
  }

  private checkRange(start: number, end: number, refuseUnknown: boolean, depth: number): void {
    for (let at = start; at < end; at = this.next(at)) {
      if (at + 8 > end) throw this.invalidLength(at, end, 'is cut short');
      const length = this.lengthAt(at);
      const headerSize = this.headerSizeAt(at);
      if (length < headerSize) throw this.invalidLength(at, end, `has the length ${length}, less than its header`);
      if (at + length > end) throw this.invalidLength(at, end, `has the length ${length}, which runs past the end`);
      const code = this.buffer.readUInt32BE(at);
      const definition = this.dictionary.find(this.vendorAt(at), code);
      if (!definition) {
        if (!refuseUnknown || !((this.buffer[at + 4] as number) & AvpFlag.Mandatory)) continue;
        const message = `the mandatory AVP ${code} of vendor ${this.vendorAt(at)} is unknown`;
        throw new MalformedDiameterError(message, DiameterResult.AvpUnsupported, this.buffer.subarray(at, at + length));
      }
      if (isOpened(definition)) {
        if (depth === MAX_GROUP_DEPTH) throw this.invalidLength(at, end, `nests more than ${MAX_GROUP_DEPTH} deep`);
        this.checkRange(at + headerSize, at + length, refuseUnknown, depth + 1);
        continue;
      }
      const size = FIXED_SIZES[definition.type];
      if (size !== undefined && size !== length - headerSize) {
        throw this.invalidLength(at, end, `(${definition.name}) holds ${length - headerSize} bytes instead of ${size}`);
      }
    }
  }

  /** The Failed-AVP gets the offending header with a length that can be read (RFC 6733 section 7.1.5). */
  private invalidLength(at: number, end: number, fault: string): MalformedDiameterError {
    const header = Buffer.alloc(20);
    this.buffer.copy(header, 0, at, Math.min(at + 12, end));
    const headerSize = (header[4] as number) & AvpFlag.Vendor ? 12 : 8;
    const code = header.readUInt32BE(0);
    const type = this.dictionary.find(headerSize === 12 ? header.readUInt32BE(8) : 0, code)?.type;
    const size = headerSize + ((type && FIXED_SIZES[type]) ?? 0);
    header.fill(0, headerSize).writeUIntBE(size, 5, 3);
    const message = `AVP ${code} at byte ${at} ${fault}`;
    return new MalformedDiameterError(message, DiameterResult.InvalidAvpLength, header.subarray(0, size));
  }

  private definitionOf(name: string): AvpDefinition {
    const definition = this.dictionary.named(name);
    if (!definition) throw new Error(`no dictionary has the AVP ${name}`);
    return definition;
  }

  private find({ code, vendor }: AvpDefinition, from: number): number {
    for (let at = from; at < this.end; at = this.next(at)) {
      if (this.buffer.readUInt32BE(at) === code && this.vendorAt(at) === vendor) return at;
    }
    return -1;
  }

  private lengthAt(at: number): number {
    return this.buffer.readUInt32BE(at + 4) & 0xffffff;
  }

  private headerSizeAt(at: number): number {
    return (this.buffer[at + 4] as number) & AvpFlag.Vendor ? 12 : 8;
  }

  private vendorAt(at: number): number {
    return this.headerSizeAt(at) === 12 ? this.buffer.readUInt32BE(at + 8) : 0;
  }

  private next(at: number): number {
    return at + Math.max(8, (this.lengthAt(at) + 3) & ~3);
  }

  private valueAt(at: number, definition: AvpDefinition | undefined): unknown {
    const { buffer } = this;
    const start = at + this.headerSizeAt(at);
    const end = at + this.lengthAt(at);
    switch (definition?.type) {
      case 'UTF8String':
      case 'DiameterIdentity':
      case 'DiameterURI':
        return buffer.toString('utf8', start, end);
      case 'Unsigned32':
        return buffer.readUInt32BE(start);
      case 'Integer32':
        return buffer.readInt32BE(start);
      case 'Enumerated':
        return nameOf(buffer.readInt32BE(start), definition);
      case 'Grouped':
        return new AvpList(buffer, this.dictionary, start, end);
      case 'Unsigned64':
        return buffer.readBigUInt64BE(start);
      case 'Integer64':
        return buffer.readBigInt64BE(start);
      case 'Float32':
        return buffer.readFloatBE(start);
      case 'Float64':
        return buffer.readDoubleBE(start);
      case 'Time':
        return decodeTime(buffer.readUInt32BE(start));
      case 'Address':
        return decodeAddress(buffer.subarray(start, end));
      default:
        return buffer.subarray(start, end);
    }
  }
}

/** What a Failed-AVP holds is faulty by definition, so `check` leaves it closed. */
export function isOpened({ type, name }: AvpDefinition): boolean {
  return type === 'Grouped' && name !== 'Failed-AVP';
}

function nameOf(value: number, { values }: AvpDefinition): string | number {
  for (const name in values) if (values[name] === value) return name;
  return value;
}
