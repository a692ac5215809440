import { expect, test } from 'vitest';
import { validate } from '../../../dsl/text/schema.ts';

const LONG = '^(?!(?:[vV][iI][aA]|[vV])$)[\\w.-]+$';

test.each([
  [
    { pattern: LONG, description: 'A header name other than Via.' },
    '"name" has the wrong form. A header name other than Via',
  ],
  [{ pattern: LONG, examples: ['Subject'] }, '"name" has the wrong form; an example is "Subject"'],
  [{ pattern: '^\\d+$', description: 'The prefix.' }, '"name" must match pattern "^\\d+$". The prefix'],
  [{ pattern: LONG }, `"name" must match pattern "${LONG}"`],
])('text that fails %j is told what is meant', (name, message) => {
  expect(validate({ properties: { name } }, { name: 'Via' })).toMatchObject([{ message }]);
});
