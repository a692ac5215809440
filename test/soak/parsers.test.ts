import { expect, test } from 'vitest';
import { PARSERS, runMutations } from './parsers.ts';

test.each(Object.keys(PARSERS))('mutations crash nothing that reads %s', (name) => {
  const { read, crashes } = runMutations(name, 3000);
  expect(crashes).toEqual([]);
  expect(read).toBeGreaterThan(100);
});
