const ORIGIN = /^(o=\S+ \S+ )(\d+)( [^\r\n]*)/m;

/**
 * `next` as a new version of `previous`, whoever wrote it. RFC 3264 §8: the origin line stays the same, and its
 * version rises by one if anything else has changed.
 */
export function succeeding(previous: Buffer, next: Buffer): Buffer {
  const [before, after] = [previous.toString('latin1'), next.toString('latin1')];
  const [line, head, version, tail] = ORIGIN.exec(before) ?? [];
  if (!line || !version) return next;
  if (after.replace(ORIGIN, () => line) === before) return previous;
  return Buffer.from(
    after.replace(ORIGIN, () => `${head}${BigInt(version) + 1n}${tail}`),
    'latin1',
  );
}
