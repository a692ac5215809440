import type { Infer } from '../../api/settings.ts';
import { DURATION } from '../behaviour.ts';

export const METHODS = [
  'INVITE',
  'ACK',
  'CANCEL',
  'BYE',
  'PRACK',
  'UPDATE',
  'INFO',
  'REFER',
  'MESSAGE',
  'OPTIONS',
  'REGISTER',
  'SUBSCRIBE',
  'NOTIFY',
  'PUBLISH',
];

const HEADERS = {
  type: 'object',
  description: "Headers that replace the party's own. A list gives a line for each item; null leaves the header out.",
  additionalProperties: { type: ['string', 'array', 'null'], items: { type: 'string' } },
} as const;

const CONTENT = {
  headers: HEADERS,
  contentType: { type: 'string', description: 'The type of `body`; text/plain if left out.' },
  body: { description: 'Text, `{ hex }`, or data for a type that Signalbox can encode.' },
  sdp: {
    type: 'string',
    enum: ['sendrecv', 'sendonly', 'recvonly', 'inactive', 'none'],
    description: 'The direction in a made-up session description. Offers and answers have one unless this is `none`.',
  },
  call: { type: 'integer', minimum: 1, description: "Which of the party's calls, counted from 1, if not the latest." },
  fork: { type: 'integer', minimum: 1, description: 'Which dialog of a forked call, counted from 1.' },
} as const;

export const REQUEST = {
  type: 'object',
  properties: {
    to: { type: 'string', description: "A number or a URI. Without it, the request goes in the party's dialog." },
    from: { type: 'string', description: "A number, a URI or a whole From header, if not the party's own." },
    uri: { type: 'string', description: 'The Request-URI, if it is not `to`.' },
    route: {
      type: 'string',
      description: "Adds a Route set as an S-CSCF does, with these parameters, such as `orig`, on the gateway's entry.",
    },
    ...CONTENT,
  },
  additionalProperties: false,
} as const;

export const RESPONSE = {
  type: 'object',
  properties: {
    method: { type: 'string', enum: METHODS, description: 'Which open request it answers, if not the latest.' },
    reason: { type: 'string', description: 'The reason phrase.' },
    reliable: { type: 'boolean', description: 'Sends a provisional response reliably, so that it needs a PRACK.' },
    ...CONTENT,
  },
  additionalProperties: false,
} as const;

const STATUS = { type: 'integer', minimum: 100, maximum: 699, description: 'The status.' } as const;
const TIMED_RESPONSE = {
  type: 'object',
  properties: {
    status: STATUS,
    after: { ...DURATION, description: 'The delay since the response before, or since the request.' },
    ...RESPONSE.properties,
  },
  required: ['status'],
  additionalProperties: false,
} as const;

export const PARTY = {
  number: {
    type: 'string',
    description: 'Its number, or the user part of its URI. A party without one takes what no other party does.',
  },
  address: {
    type: 'string',
    description: 'The `host` or `host:port` at which scripts route to it. Without one it is behind `sip.nextHop`.',
  },
  on: {
    type: 'object',
    description:
      'By method: a status, a response, or a list of those to send one after another; `manual` leaves the answer to ' +
      'steps, and `silence` sends not even a 100. A new INVITE is `manual`, and all else gets a 200.',
    propertyNames: { enum: METHODS },
    additionalProperties: {
      anyOf: [
        STATUS,
        { type: 'string', enum: ['manual', 'silence'] },
        TIMED_RESPONSE,
        { type: 'array', items: { anyOf: [STATUS, TIMED_RESPONSE] } },
      ],
    },
  },
  headers: { ...HEADERS, description: 'Headers for each request that it sends outside a dialog.' },
  route: REQUEST.properties.route,
  manual: {
    type: 'boolean',
    description: 'Leaves everything to steps: it answers nothing, and sends no ACK for a 2xx and no PRACK, by itself.',
  },
  switchedOff: { type: 'boolean', description: 'Every new request gets a 480.' },
} as const;

export type RequestDetails = Infer<typeof REQUEST>;
export type ResponseDetails = Infer<typeof RESPONSE>;
export type TimedResponse = Infer<typeof TIMED_RESPONSE>;
export type PartyConfig = Infer<{ type: 'object'; properties: typeof PARTY }>;
