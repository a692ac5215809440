import type { JsonSchema } from '../../dsl/catalogue.ts';
import { PEER_KINDS, SUBSCRIBER } from '../lab/checks.ts';
import { isMap } from '../lab/data.ts';
import { EXPECTATION } from './expectation.ts';
import { outline } from './outline.ts';

const PEER = '[\\w${}-]+';
const VARIABLE = { type: 'string', pattern: '\\$' };
const STEP = `^(wait .+|\\$.+|${PEER} (sends \\S+|receives (no )?\\S+|hangs up))$`;

/** The JSON Schema of `*.test.yaml`, for editors. `signalbox test` checks more, because it knows each peer's kind. */
export function testFileSchema(): JsonSchema {
  const kinds = [...PEER_KINDS.values()];
  const sent = new Map<string, Set<JsonSchema>>();
  for (const [name, details] of kinds.flatMap(({ sends }) => Object.entries(sends))) {
    sent.set(name, (sent.get(name) ?? new Set()).add(details));
  }
  const shared = [...new Set([...sent.values()].flatMap((all) => [...all]))];
  const sending = [...sent].map(([name, details]) => [
    `^${PEER} sends ${name === 'STATUS' ? '\\d{3}' : name}$`,
    { anyOf: [...details].map((one) => ({ $ref: `#/definitions/details${shared.indexOf(one)}` })) },
  ]);
  const step = {
    type: 'object',
    maxProperties: 1,
    properties: { expect: asWritten(EXPECTATION), wait: { type: 'string' } },
    patternProperties: {
      ...Object.fromEntries(sending),
      [`^${PEER} sends .*\\$`]: {},
      [`^${PEER} (receives (no )?\\S+|becomes|has)$`]: { type: ['object', 'string', 'null'] },
    },
    additionalProperties: false,
  };
  const kindProperty = {
    enum: kinds.map(({ name }) => name),
    description: "The peer's name if that is a kind, else sip.",
  };
  const peerForms = kinds.map(({ schema, summary }) =>
    asWritten({
      ...schema,
      description: summary,
      properties: { kind: kindProperty, ...(schema.properties as object) },
    }),
  );
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Signalbox script tests',
    ...outline({
      peers: { additionalProperties: { $ref: '#/definitions/peer' } },
      subscribers: { additionalProperties: { $ref: '#/definitions/subscriber' } },
      steps: { items: { $ref: '#/definitions/step' } },
    }),
    definitions: {
      peer: { anyOf: peerForms },
      subscriber: asWritten(SUBSCRIBER),
      step: {
        anyOf: [step, { type: 'string', pattern: STEP }, { type: 'array', items: { $ref: '#/definitions/step' } }],
      },
      ...Object.fromEntries(shared.map((details, index) => [`details${index}`, asWritten(details)])),
    },
  };
}

/** In a file, any value may be a `$name` or null, text may look like a number, and defaults may give what is required. */
function asWritten(schema: unknown): unknown {
  if (!isMap(schema)) return schema;
  const { required: _required, propertyNames: _names, default: _default, description, oneOf, ...rest } = schema;
  if (oneOf) rest.anyOf = oneOf;
  for (const keyword of ['items', 'additionalProperties'])
    if (keyword in rest) rest[keyword] = asWritten(rest[keyword]);
  if (Array.isArray(rest.anyOf)) rest.anyOf = rest.anyOf.map(asWritten);
  if (isMap(rest.properties)) {
    rest.properties = Object.fromEntries(Object.entries(rest.properties).map(([name, one]) => [name, asWritten(one)]));
  }
  const isText = [rest.type].flat().includes('string');
  return { description, anyOf: [rest, VARIABLE, { type: isText ? ['null', 'number'] : 'null' }] };
}
