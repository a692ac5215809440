export const AVP_TYPES = [
  'OctetString',
  'Integer32',
  'Integer64',
  'Unsigned32',
  'Unsigned64',
  'Float32',
  'Float64',
  'Grouped',
  'Address',
  'Time',
  'UTF8String',
  'DiameterIdentity',
  'DiameterURI',
  'Enumerated',
] as const;
export type AvpType = (typeof AVP_TYPES)[number];

export type Enumeration = Readonly<Record<string, number>>;

/** By name: the code, and the type or the values of an Enumerated. */
export type AvpTable = Readonly<Record<string, readonly [code: number, type: AvpType | Enumeration]>>;

export interface AvpDefinition {
  readonly name: string;
  readonly code: number;
  /** 0 for the IETF's. */
  readonly vendor: number;
  readonly type: AvpType;
  /** Whether it is sent with the M bit. */
  readonly mandatory: boolean;
  readonly values: Enumeration | undefined;
}

export const DiameterVendor = { TGPP: 10415, OpenCloud: 19808 } as const;
