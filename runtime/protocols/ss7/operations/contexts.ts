const map = (id: number, ...versions: number[]) =>
  Object.fromEntries(versions.map((version) => [version, `0.4.0.0.1.0.${id}.${version}`]));

/** The object identifier of each version (TS 29.002 17.3.2, TS 29.078 6.1.2). */
const CONTEXTS = {
  networkUnstructuredSs: map(19, 2),
  shortMsgGateway: map(20, 1, 2, 3),
  shortMsgMORelay: map(21, 1, 2, 3),
  shortMsgAlert: map(23, 1, 2),
  mwdMngt: map(24, 1, 2, 3),
  // Version 1 has one context for both directions, shortMsgRelay.
  shortMsgMTRelay: { ...map(21, 1), ...map(25, 2, 3) },
  anyTimeInfoEnquiry: map(29, 3),
  anyTimeInfoHandling: map(43, 3),
  capGsmSsfToGsmScf: { 1: '0.4.0.0.1.0.50.0', 2: '0.4.0.0.1.0.50.1', 3: '0.4.0.0.1.21.3.4', 4: '0.4.0.0.1.23.3.4' },
} satisfies Record<string, Record<number, string>>;

export type ApplicationContextName = keyof typeof CONTEXTS;

export interface ApplicationContext {
  readonly name: ApplicationContextName | 'unknown';
  readonly version: number;
  /** Unset for MAP version 1, which names no context on the wire. */
  readonly oid: string | undefined;
}

export const CAP_CONTEXT = 'capGsmSsfToGsmScf';
export const UNKNOWN_VERSION_1: ApplicationContext = { name: 'unknown', version: 1, oid: undefined };

const BY_OID = new Map<string, ApplicationContext>();
const BY_NAME = new Map<string, ApplicationContext[]>();
for (const name of Object.keys(CONTEXTS) as ApplicationContextName[]) {
  const versions = Object.entries(CONTEXTS[name]).map(([number, oid]) => {
    const version = Number(number);
    const context = { name, version, oid: version === 1 && name !== CAP_CONTEXT ? undefined : oid };
    if (!BY_OID.has(oid)) BY_OID.set(oid, context);
    return context;
  });
  BY_NAME.set(name, versions.reverse());
}

/** The highest version that there is, up to `atMost`. */
export function findContext(name: string, atMost = Infinity): ApplicationContext | undefined {
  return BY_NAME.get(name)?.find((context) => context.version <= atMost);
}

export function carriesShortMessages({ name }: ApplicationContext): boolean {
  return name === 'shortMsgMORelay' || name === 'shortMsgMTRelay';
}

export function contextOfOid(oid: string): ApplicationContext {
  return BY_OID.get(oid) ?? { name: 'unknown', version: Number(oid.slice(oid.lastIndexOf('.') + 1)), oid };
}

/** For a version of a MAP context that is newer than any here: the one to offer instead. */
export function olderVersionOf(oid: string): ApplicationContext | undefined {
  const family = oid.slice(0, oid.lastIndexOf('.') + 1);
  const sibling = BY_OID.get(`${family}2`) ?? BY_OID.get(`${family}3`);
  return sibling && findContext(sibling.name, contextOfOid(oid).version);
}

/** How to name a context when refusing another, which even version 1 can be. */
export function oidOf({ name, version, oid }: ApplicationContext): string | undefined {
  return name === 'unknown' ? oid : (CONTEXTS[name] as Record<number, string>)[version];
}
