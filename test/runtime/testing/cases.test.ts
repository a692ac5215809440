import { expect, test } from 'vitest';
import { substitute } from '../../../runtime/testing/cases.ts';

test('a map stays a map where it is all of a value, and is spelt out within text', () => {
  const row = { headers: { Privacy: 'id' } };
  expect(substitute(['$headers', 'with $headers'], row)).toEqual([{ Privacy: 'id' }, 'with {"Privacy":"id"}']);
});
