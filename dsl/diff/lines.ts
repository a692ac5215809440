import type { OutlineLine } from '../explain/nodes.ts';

export interface DiffLine extends OutlineLine {
  readonly change: 'kept' | 'added' | 'removed';
}

/** Beyond this many pairs of lines, what lies between the common start and end counts as replaced whole. */
const MAX_PAIRS = 4_000_000;

/** By the longest common subsequence. A kept line has its new location. */
export function diffLines(before: readonly OutlineLine[], after: readonly OutlineLine[]): DiffLine[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head]?.text === after[head]?.text) head++;
  while (head + tail < shorter && before.at(-1 - tail)?.text === after.at(-1 - tail)?.text) tail++;
  const old = before.slice(head, before.length - tail);
  const now = after.slice(head, after.length - tail);

  const width = now.length + 1;
  const common = new Uint16Array(old.length * now.length <= MAX_PAIRS ? (old.length + 1) * width : 0);
  const commonFrom = (i: number, j: number) => common[i * width + j] ?? 0;
  for (let i = old.length - 1; i >= 0 && common.length > 0; i--) {
    for (let j = now.length - 1; j >= 0; j--) {
      const isSame = old[i]?.text === now[j]?.text;
      common[i * width + j] = isSame
        ? commonFrom(i + 1, j + 1) + 1
        : Math.max(commonFrom(i + 1, j), commonFrom(i, j + 1));
    }
  }

  const lines = after.slice(0, head).map(kept);
  for (let i = 0, j = 0; i < old.length || j < now.length; ) {
    const [removed, added] = [old[i], now[j]];
    if (added && removed?.text === added.text) {
      lines.push(kept(added));
      i++;
      j++;
    } else if (removed && commonFrom(i + 1, j) >= (added ? commonFrom(i, j + 1) : 0)) {
      lines.push({ ...removed, change: 'removed' });
      i++;
    } else {
      lines.push({ ...(added as OutlineLine), change: 'added' });
      j++;
    }
  }
  return lines.concat(after.slice(after.length - tail).map(kept));
}

function kept(line: OutlineLine): DiffLine {
  return { ...line, change: 'kept' };
}
