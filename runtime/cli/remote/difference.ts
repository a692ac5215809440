import { diffIndices } from 'node-diff3';
import { type Paint, printable } from '../colour.ts';

const MAX_COMPARED_LINES = 5000;

/** A unified diff without context. A side that lacks the file is `undefined`. */
export function difference(path: string, theirs: string | undefined, ours: string | undefined, paint: Paint): string {
  const [before, after] = [theirs, ours].map((text) => (text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : [])) as [
    string[],
    string[],
  ];
  const heading = [
    `--- ${theirs === undefined ? '/dev/null' : `gateway/${path}`}`,
    `+++ ${ours === undefined ? '/dev/null' : `local/${path}`}`,
  ];
  const hunks =
    Math.max(before.length, after.length) > MAX_COMPARED_LINES
      ? ['(too long to compare)']
      : diffIndices(before, after).flatMap(({ buffer1, buffer1Content, buffer2, buffer2Content }) => [
          paint('cyan', `@@ -${range(buffer1)} +${range(buffer2)} @@`),
          ...[...buffer1Content].map((line) => paint('red', `-${printable(line)}`)),
          ...[...buffer2Content].map((line) => paint('green', `+${printable(line)}`)),
        ]);
  return [...heading.map((line) => paint('bold', printable(line))), ...hunks].join('\n');
}

function range([start = 0, length = 0]: readonly number[]): string {
  return `${length === 0 ? start : start + 1},${length}`;
}
