/** A called or calling party (Q.713 3.4). To address a subscriber: `{ ...template, digits: msisdn }`. */
export interface SccpAddress {
  /** The routing indicator: on the global title, or on the point code and subsystem. */
  readonly ri: 'gt' | 'pcssn';
  readonly pc?: number | undefined;
  readonly ssn?: number | undefined;
  /** The global title, if there is one. */
  readonly digits?: string | undefined;
  /** The form of the global title, from 1 to 4; 4 if left out. */
  readonly gti?: number | undefined;
  /** The translation type; 0 if left out. */
  readonly tt?: number | undefined;
  /** The numbering plan; 1 (ISDN) if left out. */
  readonly numbering?: number | undefined;
  /** The nature of address; 4 (international) if left out. */
  readonly nature?: number | undefined;
  /** The bit that is reserved for national use. */
  readonly national?: boolean | undefined;
}

const NATURES = ['UNKNOWN', 'SUBSCRIBER', 'RESERVED', 'NATIONAL', 'INTERNATIONAL'];
const NUMBERINGS = ['UNKNOWN', 'ISDN', 'GENERIC', 'DATA', 'TELEX', 'MARITIME_MOBILE', 'LAND_MOBILE', 'ISDN_MOBILE'];
const OCTET = '(?:1?\\d?\\d|2[0-4]\\d|25[0-5])';
const POINT_CODE = '(?:\\d{1,4}|1[0-5]\\d{3}|16[0-2]\\d\\d|163[0-7]\\d|1638[0-3])';
const namesPattern = (names: string[]) => `${names.join('|')}|${names.join('|').toLowerCase()}`;

const PARTS: Readonly<Record<string, readonly [pattern: string, expected: string]>> = {
  type: ['[Cc]7', 'C7'],
  ri: ['gt|pcssn|GT|PCSSN', 'gt or pcssn'],
  pc: [`${POINT_CODE}|[0-7]-${OCTET}-[0-7]`, 'a point code from 0 to 16383, or written as 2-100-3'],
  ssn: [OCTET, 'a number from 0 to 255'],
  digits: ['\\+?\\d{1,32}', 'up to 32 digits'],
  gti: ['[0-4]', 'a number from 0 to 4'],
  tt: [OCTET, 'a number from 0 to 255'],
  numbering: [`${namesPattern(NUMBERINGS)}|\\d|1[0-5]`, `one of ${NUMBERINGS.join(', ')}`],
  nature: [`${namesPattern(NATURES)}|\\d\\d?`, `one of ${NATURES.join(', ')}`],
  national: ['true|false', 'true or false'],
};

const RULES = new Map(
  Object.entries(PARTS).map(([key, [pattern, expected]]) => [
    key,
    { pattern: new RegExp(`^(?:${pattern})$`), expected },
  ]),
);
const ANY_PART = Object.entries(PARTS).map(([key, [pattern]]) => `${key} *= *(?:${pattern})`);
const COMPLETE = '(?=.*ri *= *(?:gt|GT))(?=.*digits)|(?=.*ri *= *(?:pcssn|PCSSN))(?=.*ssn *=)';

/** For a setting: `{ ...SCCP_ADDRESS, description }`. What passes it, `parseSccpAddress` reads. */
export const SCCP_ADDRESS: { readonly type: 'string'; readonly pattern: string; readonly examples: string[] } = {
  type: 'string',
  pattern: `^(?:${COMPLETE})(?: *(?:${ANY_PART.join('|')}) *(?:,|$))+$`,
  examples: ['type=C7,ri=pcssn,pc=5,ssn=6', 'type=C7,ri=gt,digits=447700900100,ssn=6'],
};

/** Reads `type=C7,ri=gt,digits=447700900100,ssn=6`. Throws an error that names the part at fault. */
export function parseSccpAddress(text: string): SccpAddress {
  const fail = (cause: string): never => {
    throw new RangeError(`"${text}" is not an SCCP address: ${cause}`);
  };
  const parts: Record<string, string | undefined> = {};
  for (const part of text.split(',').filter((each) => each.trim() !== '')) {
    const [key = '', value = ''] = part.split('=').map((half) => half.trim());
    const { pattern, expected } = RULES.get(key) ?? fail(`"${key}" is not one of ${Object.keys(PARTS).join(', ')}`);
    if (!pattern.test(value)) fail(`${key} must be ${expected}`);
    parts[key] = value.toUpperCase();
  }
  if (!parts.ri) fail('it needs ri=gt or ri=pcssn');
  if (parts.ri === 'GT' && !parts.digits) fail('ri=gt needs digits');
  if (parts.ri === 'PCSSN' && !parts.ssn) fail('ri=pcssn needs ssn');
  return {
    ri: parts.ri === 'GT' ? 'gt' : 'pcssn',
    pc: parts.pc === undefined ? undefined : parsePointCode(parts.pc),
    ssn: numberOf(parts.ssn),
    digits: parts.digits?.replace('+', ''),
    gti: numberOf(parts.gti) || undefined,
    tt: numberOf(parts.tt),
    numbering: numberOf(parts.numbering, NUMBERINGS),
    nature: numberOf(parts.nature, NATURES),
    national: parts.national === undefined ? undefined : parts.national === 'TRUE',
  };
}

export function formatSccpAddress(address: SccpAddress): string {
  const { ri, pc, digits, ssn, national, nature, numbering, gti, tt } = address;
  const part = (key: string, value: unknown) => (value === undefined ? '' : `,${key}=${value}`);
  const name = (names: string[], code: number | undefined) => (code === undefined ? code : (names[code] ?? code));
  return (
    `type=C7,ri=${ri}${part('pc', pc)}${part('digits', digits)}${part('ssn', ssn)}${national ? ',national=true' : ''}` +
    `${part('nature', name(NATURES, nature))}${part('numbering', name(NUMBERINGS, numbering))}` +
    `${part('gti', gti)}${part('tt', tt)}`
  );
}

/** A number, or zone, area and point as in `2-100-3` (Q.708). */
export function parsePointCode(code: string | number): number {
  const [zone = 0, area, point = 0] = String(code).split('-').map(Number);
  return area === undefined ? zone : (zone << 11) | (area << 3) | point;
}

function numberOf(value: string | undefined, names: string[] = []): number | undefined {
  if (value === undefined) return undefined;
  return names.includes(value) ? names.indexOf(value) : Number(value);
}
