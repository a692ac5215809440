import type { JsonSchema } from '../../dsl/catalogue.ts';

const SETUP = {
  peers: { type: 'object', description: 'By name: who the gateway talks to, and how each behaves.' },
  subscribers: { type: 'object', description: 'By number: what stores and peers know before the first step.' },
  settings: { type: 'object', description: "Feature settings, written as in config/*.yaml, on top of the project's." },
  lists: { type: 'object', description: 'By name: the rows that replace an address list.' },
  gateway: { type: 'object', description: "Sections of signalbox.yaml, on top of the project's." },
};

export const SETUP_KEYS = Object.keys(SETUP);

/** The schema of a test file, around what is given for `peers`, `subscribers` and each list of steps. */
export function outline(inner: { peers?: JsonSchema; subscribers?: JsonSchema; steps?: JsonSchema }): JsonSchema {
  const shared = {
    ...SETUP,
    peers: { ...SETUP.peers, ...inner.peers },
    subscribers: { ...SETUP.subscribers, ...inner.subscribers },
    steps: { type: 'array', description: 'What happens, and what is expected, in order.', ...inner.steps },
    finally: { type: 'array', description: 'Steps that come after all others.', ...inner.steps },
  };
  const test = {
    type: 'object',
    properties: {
      name: { type: 'string', description: 'What the test shows.' },
      cases: {
        type: 'array',
        description: 'Rows of values. The test runs once for each, with `$name` replaced in its keys and values.',
        items: { type: 'object' },
        minItems: 1,
      },
      ...shared,
    },
    required: ['name', 'steps'],
    additionalProperties: false,
  };
  return {
    type: 'object',
    properties: {
      define: { description: 'A place for YAML anchors.' },
      defaults: {
        type: 'object',
        description: 'Merged into every test.',
        properties: shared,
        additionalProperties: false,
      },
      tests: { type: 'array', description: 'The tests.', items: test },
    },
    additionalProperties: false,
  };
}

/** All that can be checked before cases are filled in. */
export const OUTLINE = outline({});
