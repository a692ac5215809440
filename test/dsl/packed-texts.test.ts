import { expect, test } from 'vitest';
import { findText, packTexts, textAt } from '../../dsl/link/packed-texts.ts';

test.each([[[]], [['', 'a', 'ab', 'b']], [['a', 'Zürich', '東京', '😀', '\ufeffx'].sort()]])(
  '%j is packed and found again',
  (texts) => {
    const packed = packTexts(texts);
    expect(texts.map((_, position) => textAt(packed, position))).toEqual(texts);
    expect(texts.map((text) => findText(packed, text))).toEqual([...texts.keys()]);
    expect(findText(packed, 'aa')).toBe(-1);
  },
);
