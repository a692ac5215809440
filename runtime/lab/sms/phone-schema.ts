import type { Infer } from '../../api/settings.ts';
import { RpCause } from '../../protocols/sms/rp.ts';
import { DURATION, inTurn } from '../behaviour.ts';

const HEX = { type: 'string', pattern: '^(\\s*[0-9A-Fa-f]{2})*\\s*$' } as const;
const NUMBER = { type: 'string', pattern: '^\\+?\\d{0,20}$' } as const;
const HEADERS = {
  type: 'object',
  additionalProperties: { type: ['string', 'null'] },
  description: "SIP headers that replace the phone's own; null leaves one out.",
} as const;
const CAUSES = Object.keys(RpCause);

export const PHONE_PROPERTIES = {
  serviceCentre: { ...NUMBER, description: 'The service centre that it submits texts to: +447700900999 unless given.' },
  report: inTurn(
    { enum: ['RP-ACK', 'none', ...CAUSES] },
    'What follows its 200 to a delivery: RP-ACK (the default), an RP-ERROR with this cause, or none.',
  ),
  reportAfter: { ...DURATION, description: 'How long it takes to send that report.' },
  memoryFull: {
    type: 'boolean',
    description: 'It refuses deliveries with MEMORY_CAPACITY_EXCEEDED, and sends RP-SMMA when that ends.',
  },
} as const;

export interface PhoneConfig {
  readonly serviceCentre?: string;
  readonly report?: string | readonly string[];
  readonly reportAfter?: string;
  readonly memoryFull?: boolean;
}

export const TEXT = {
  type: 'object',
  properties: {
    to: { type: 'string', description: 'The recipient. With a plus, the number is international.' },
    text: { type: 'string', description: 'A long text goes in parts, each after the RP-ACK for the one before.' },
    data: { ...HEX, description: '8-bit user data in hex, instead of text.' },
    tpdu: { ...HEX, description: 'The whole TPDU in hex, sent as it is.' },
    rp: { ...HEX, description: 'The whole RP message in hex, sent as it is.' },
    alphabet: { enum: ['gsm7', 'ucs2'], description: 'By default the GSM alphabet, if it has every character.' },
    messageClass: { type: 'integer', minimum: 0, maximum: 3, description: 'The message class.' },
    protocolId: { type: 'integer', minimum: 0, maximum: 255, description: 'TP-Protocol-Identifier.' },
    statusReport: { type: 'boolean', description: 'Asks for a status report.' },
    serviceCentre: { ...NUMBER, description: "Instead of the phone's own. Empty leaves the address out." },
    headers: HEADERS,
  },
  anyOf: [{ required: ['to'] }, { required: ['tpdu'] }, { required: ['rp'] }],
  additionalProperties: false,
} as const;

export type TextDetails = Partial<Infer<Omit<typeof TEXT, 'anyOf'>>>;

const REPORT = {
  reference: { type: 'integer', minimum: 0, maximum: 255, description: 'Instead of that of the last delivery.' },
  headers: HEADERS,
} as const;

export const RP_ERROR = {
  type: 'object',
  properties: { ...REPORT, cause: { enum: CAUSES, description: 'The RP cause.' } },
  required: ['cause'],
  additionalProperties: false,
} as const;

export type ReportDetails = Pick<TextDetails, 'headers'> & { readonly reference?: number; readonly cause?: string };

export const PHONE_SENDS = {
  text: TEXT,
  'RP-SMMA': { type: 'object', properties: { headers: HEADERS }, additionalProperties: false },
  'RP-ACK': { type: 'object', properties: REPORT, additionalProperties: false },
  'RP-ERROR': RP_ERROR,
} as const;
