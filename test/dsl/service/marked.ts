import { LanguageService } from '../../../dsl/service/language-service.ts';
import { Source } from '../../../dsl/syntax/source.ts';
import { testFileSchema } from '../../../runtime/testing/file-schema.ts';

const feature = (name, more) => ({
  name,
  summary: `What ${name} does.`,
  parameters: { type: 'object', properties: {}, additionalProperties: false },
  counters: {},
  ...Object.fromEntries(
    ['aliases', 'continuesAt', 'settings', 'requires', 'reads', 'writes', 'selectsPlans', 'services'].map((list) => [
      list,
      [],
    ]),
  ),
  ...more,
});
const parameters = (properties, required = []) => ({
  parameters: { type: 'object', properties, required, additionalProperties: false },
});

export const CATALOGUE = {
  features: [
    feature('Reject', {
      points: ['SipAccess_SubscriberCheck'],
      ...parameters(
        {
          status: { type: 'integer', minimum: 400, maximum: 699, description: 'The status.' },
          reason: { type: 'string' },
        },
        ['status'],
      ),
    }),
    feature('Locate', {
      aliases: ['Lokate'],
      reads: ['CalledNumber'],
      writes: ['Roaming', 'Access'],
      settings: ['Locate'],
      selectsPlans: ['abroad'],
      ...parameters({
        mode: { type: 'string', enum: ['fast', 'exact'] },
        cached: { type: 'boolean' },
        list: { type: 'string', format: 'list-name' },
      }),
    }),
    feature('Log', parameters({ message: { type: 'string', format: 'template' } })),
    feature('SetPlan', parameters({ id: { type: 'string', format: 'plan-id' } })),
    feature(
      'SetField',
      parameters({ name: { type: 'string', format: 'field-name' }, value: { format: 'field-value' } }),
    ),
  ],
  fields: [
    { name: 'CalledNumber', type: 'string', summary: 'Who is called.', filledByEngine: true },
    { name: 'Roaming', type: 'boolean', summary: 'Away from home.' },
    { name: 'Access', type: 'enum', values: ['LTE', 'WLAN'], summary: 'The radio.' },
    { name: 'Profile', type: 'object', summary: 'For features only.' },
  ],
  predicates: [
    { name: 'LegManager.endSession', summary: 'The session is ending.' },
    { name: 'LegManager.currentLeg.releaseLeg', summary: 'The leg is being released.' },
  ],
  settings: [
    {
      name: 'Locate',
      summary: 'How to locate.',
      schema: {
        type: 'object',
        properties: {
          timeoutMs: { type: 'integer', default: 500, description: 'How long to wait.' },
          source: { type: 'string', enum: ['hlr', 'hss'] },
          url: { type: 'string', format: 'template' },
        },
        additionalProperties: false,
      },
    },
  ],
};

const PROJECT = {
  'lists/barred.csv': '44909\n44808\n',
  'config/fields.yaml': 'fields:\n  Tier: { type: enum, values: [GOLD, BASIC] }\n',
};
const TEST_SCHEMA = testFileSchema();

/** A project in which one `|` marks the cursor. A string is the text of `main.featurescript`. */
export function marked(given) {
  const files = { ...PROJECT, ...(typeof given === 'string' ? { 'main.featurescript': given } : given) };
  const service = new LanguageService(CATALOGUE, TEST_SCHEMA);
  const sources = new Map();
  let at;
  for (const [file, text] of Object.entries<string>(files)) {
    const source = new Source(file, text.replace('|', ''));
    sources.set(file, source);
    service.setFile(file, source.text);
    if (text.includes('|')) at = source.locate({ start: text.indexOf('|'), end: text.indexOf('|') });
  }
  const offsetsOf = ({ file, line, column, endLine, endColumn }) => [
    sources.get(file).startOfLine(line) + column - 1,
    sources.get(file).startOfLine(endLine) + endColumn - 1,
  ];
  return {
    service,
    at,
    textAt: (location) => sources.get(location.file).text.slice(...offsetsOf(location)),
    /** The new text of each file that the edits touch. */
    applied(edits) {
      const texts = {};
      for (const { location, text } of edits.toSorted((a, b) => offsetsOf(b.location)[0] - offsetsOf(a.location)[0])) {
        const [start, end] = offsetsOf(location);
        const before = texts[location.file] ?? sources.get(location.file).text;
        texts[location.file] = before.slice(0, start) + text + before.slice(end);
      }
      return texts;
    },
  };
}

export const inBlock = (text, point = 'SipAccess_SubscriberCheck') =>
  `plan "::::" {\n  at ${point} {\n    ${text}\n  }\n}\n`;
