/** Many texts in two arrays, which move between threads at no cost. */
export interface PackedTexts {
  readonly bytes: Uint8Array;
  /** Text `n` runs from `starts[n]` to `starts[n + 1]`. */
  readonly starts: Uint32Array;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function packTexts(texts: readonly string[]): PackedTexts {
  const joined = texts.join('');
  const bytes = encoder.encode(joined);
  const isAscii = bytes.length === joined.length;
  return { bytes, starts: startsOf(texts.map((text) => (isAscii ? text : encoder.encode(text)).length)) };
}

export function textAt({ bytes, starts }: PackedTexts, position: number): string {
  return decoder.decode(bytes.subarray(starts[position], starts[position + 1]));
}

/** The position of `text` among sorted texts, or -1. */
export function findText(sorted: PackedTexts, text: string): number {
  for (let low = 0, high = sorted.starts.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    const found = textAt(sorted, middle);
    if (found === text) return middle;
    if (found < text) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function startsOf(lengths: readonly number[]): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  for (const [index, length] of lengths.entries()) starts[index + 1] = (starts[index] as number) + length;
  return starts;
}
