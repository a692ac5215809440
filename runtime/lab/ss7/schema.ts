import { DELIVERY_FAILURE_CAUSES, MAP_ERROR_NAMES } from '../../protocols/ss7/operations/errors.ts';
import type { OperationName } from '../../protocols/ss7/operations/operations.ts';
import { DURATION, inTurn } from '../behaviour.ts';
import type { Data } from '../peer.ts';

const MANNERS = ['accept', 'close', 'silence', 'manual', 'abort', 'providerAbort'] as const;

export interface Answer {
  readonly as?: (typeof MANNERS)[number];
  readonly error?: (typeof MAP_ERROR_NAMES)[number];
  readonly cause?: (typeof DELIVERY_FAILURE_CAUSES)[number];
  readonly diagnostic?: number;
  readonly report?: string;
  readonly text?: string;
  readonly result?: Data;
  readonly inform?: Data;
  readonly after?: string;
}

export interface NodeConfig {
  readonly number: string;
  readonly version: number;
  readonly linkDown?: boolean;
  readonly on?: Partial<Record<OperationName, string | Answer | Array<string | Answer>>>;
}

export const text = (description: string) => ({ type: 'string', description }) as const;
export const fields = (description: string) => ({ type: 'object', description }) as const;
export const toggle = (description: string) => ({ type: 'boolean', description }) as const;
export const hex = (description: string) => ({ type: 'string', pattern: '^([0-9a-fA-F]{2})+$', description }) as const;

export function details(properties: Data, ...required: string[]) {
  return { type: 'object', additionalProperties: false, properties, required } as const;
}

export const ANSWER = details({
  as: {
    enum: MANNERS,
    description: 'accept gives the result, close an empty TC-END; silence and manual leave the invoke open.',
  },
  error: { enum: MAP_ERROR_NAMES, description: 'The MAP error to return.' },
  cause: { enum: DELIVERY_FAILURE_CAUSES, description: 'The cause of smDeliveryFailure, which it implies.' },
  diagnostic: { type: 'integer', description: 'The diagnostic of absentSubscriberSM.' },
  report: hex('The TPDU of the report, in the result or the error.'),
  text: text('The text of a USSD result.'),
  result: fields('Fields of the result, on top of the usual ones.'),
  inform: fields('The argument of an informServiceCentre that goes with the answer.'),
  after: DURATION,
});

const WORD = { enum: [...MANNERS, ...MAP_ERROR_NAMES, ...DELIVERY_FAILURE_CAUSES] };

export function expandAnswer(answer: string | Answer): Answer {
  if (typeof answer !== 'string') return answer;
  const isOneOf = (names: readonly string[]) => names.includes(answer);
  return { [isOneOf(MANNERS) ? 'as' : isOneOf(MAP_ERROR_NAMES) ? 'error' : 'cause']: answer };
}

export function nodeSchema(number: string, answers: readonly OperationName[], more: Data = {}) {
  const on = answers.map((name) => [name, inTurn({ anyOf: [WORD, ANSWER] } as never, `How it answers ${name}.`)]);
  return details({
    number: { ...text('Its global title.'), default: number },
    version: { type: 'integer', minimum: 1, maximum: 3, default: 3, description: 'The highest MAP version it speaks.' },
    on: { ...details(Object.fromEntries(on)), description: 'How it answers each operation; accept if left out.' },
    linkDown: toggle('Takes down the link that all nodes share. The gateway tries to connect once a second.'),
    ...more,
  });
}

/** The details of a message that opens a dialogue. */
export function opening(properties: Data, ...required: string[]) {
  return details(
    {
      ...properties,
      version: { type: 'integer', minimum: 1, maximum: 4, description: 'The version to begin with.' },
      negotiate: toggle('With false, it does not try again at a lower version.'),
      handshake: toggle('Whether an empty TC-BEGIN goes first.'),
      address: text('The SCCP address that it calls.'),
      argument: fields('Fields of the argument, on top of the usual ones.'),
    },
    ...required,
  );
}

/** What every node can send. */
export const NODE_SENDS = {
  answer: ANSWER,
  begin: opening({ context: text('The name or object identifier of the context of an empty TC-BEGIN.') }, 'context'),
  end: details({}),
  abort: details({}),
  tcap: details({ hex: hex('A TCAP message, sent as it is.') }, 'hex'),
};

export const NODE_RECEIVES = ['begin', 'accept', 'result', 'error', 'end', 'abort'] as const;
