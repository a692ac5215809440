import { expect, test } from 'vitest';
import { mergeFile } from '../../editor/web/state/merge.ts';

test.each([
  ['edits to different lines', 'a\nb\nc\n', 'A\nb\nc\n', 'a\nb\nC\n', 'A\nb\nC\n', false],
  ['line ends changed on disk', 'a\nb\n', 'A\nb\n', 'a\r\nb\r\n', 'A\r\nb\r\n', false],
  ['the same edit twice', 'a', 'b', 'b', 'b', false],
  ['a deletion of an untouched file', 'a', undefined, 'a', undefined, false],
  ['a deletion of a changed file', 'a', undefined, 'b', 'b', true],
  ['a change to a deleted file', 'a', 'b', undefined, 'b', true],
  ['edits to one line', 'a', 'b', 'c', '<<<<<<< your draft\nb\n=======\nc\n>>>>>>> the gateway', true],
])('%s', (_name, original, mine, theirs, text, conflict) => {
  expect(mergeFile(original, mine, theirs)).toEqual({ text, conflict });
});
