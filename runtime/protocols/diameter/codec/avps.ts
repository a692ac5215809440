import type { StandardAvps } from '../dictionary/dictionary.ts';
import type { AvpList } from './avp-list.ts';

export type AvpName = keyof StandardAvps;

interface ReadTypes {
  OctetString: Buffer;
  Integer32: number;
  Unsigned32: number;
  Integer64: bigint;
  Unsigned64: bigint;
  Grouped: AvpList;
  /** An IP address, or the digits of an E.164 number. Other families stay bytes. */
  Address: string | Buffer;
  Time: Date;
  UTF8String: string;
  DiameterIdentity: string;
  DiameterURI: string;
}

interface WriteTypes extends Omit<ReadTypes, 'OctetString' | 'Integer64' | 'Unsigned64' | 'Grouped' | 'Time'> {
  OctetString: Uint8Array | string;
  Integer64: bigint | number;
  Unsigned64: bigint | number;
  Grouped: Avps | AvpList;
  /** A number is milliseconds since 1970. */
  Time: Date | number;
}

type TypeIn<Types, Name extends AvpName> = StandardAvps[Name][1] extends keyof Types
  ? Types[StandardAvps[Name][1]]
  : keyof StandardAvps[Name][1] | number;

/** What reading an AVP gives. An Enumerated gives its name, or the number if it has none. */
export type AvpValue<Name extends AvpName> = TypeIn<ReadTypes, Name>;

type Repeatable<Value> = Value | readonly (Value | undefined)[] | undefined;
type NamedAvps = { readonly [Name in AvpName]?: Repeatable<TypeIn<WriteTypes, Name>> };

/** AVPs to send, in order. A list repeats an AVP, and `undefined` leaves it out. */
export interface Avps extends NamedAvps {
  /** The grammar's `*[ AVP ]`: AVPs of the project's own dictionaries by name, or received ones to copy. */
  readonly AVP?: Repeatable<Avps | Readonly<Record<string, unknown>> | AvpList>;
}

export const AvpFlag = { Vendor: 0x80, Mandatory: 0x40 } as const;

/** Far above any real grammar: Service-Information nests five deep. */
export const MAX_GROUP_DEPTH = 32;

/** Bytes that break the rules of RFC 6733, with the Result-Code that says so. */
export class MalformedDiameterError extends Error {
  override readonly name = 'MalformedDiameterError';

  constructor(
    message: string,
    readonly resultCode: number,
    /** The content for a Failed-AVP. */
    readonly failedAvp?: Buffer,
  ) {
    super(message);
  }
}
