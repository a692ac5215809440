import { merge } from 'node-diff3';

/** The text of a file, or `undefined` where there is no such file. */
type Version = string | undefined;

/**
 * Joins two edits of one file. Where they touch the same lines, both stay, between conflict markers; where one deleted
 * what the other changed, the change stays.
 */
export function mergeFile(original: Version, mine: Version, theirs: Version): { text: Version; conflict: boolean } {
  if (theirs === original || theirs === mine) return { text: mine, conflict: false };
  if (mine === original) return { text: theirs, conflict: false };
  if (mine === undefined || theirs === undefined) return { text: mine ?? theirs, conflict: true };
  const lines = (text = '') => text.split(/\r?\n/);
  const { result, conflict } = merge(lines(mine), lines(original), lines(theirs), {
    label: { a: 'your draft', b: 'the gateway' },
  });
  return { text: result.join(theirs.includes('\r\n') ? '\r\n' : '\n'), conflict };
}
