import { expect, test } from 'vitest';
import { formatScript } from '../../dsl/format/format.ts';

const format = (text) => formatScript(text).text;

test('lays out declarations, blocks and statements', () => {
  expect(
    format(`featurescript A{run B c"d"e -1 if(not session . F)and session.G>=2{return}
      else if feature.x{}else{do{call C}while session.H}}plan "::"{before P,Q{
      call A
      }at R{run B run B}}`),
  ).toBe(`featurescript A {
    run B c "d" e -1
    if (not session.F) and session.G >= 2 {
        return
    } else if feature.x { } else {
        do {
            call C
        } while session.H
    }
}

plan "::" {
    before P, Q { call A }
    at R {
        run B
        run B
    }
}
`);
});

test('keeps comments where they are, and one blank line of many', () => {
  expect(
    format(
      `\n\n// Head\n\n\n/**\n   * About A\n   */\nfeaturescript A { // opens\n\n run B   // trails\n\n\n  // leads\n run /* within */ C\n\n// last\n\n} // closes\n// next\nplan "" { at P { call A /* why */ } }`,
    ),
  ).toBe(`// Head

/**
 * About A
 */
featurescript A { // opens
    run B // trails

    // leads
    run /* within */ C

    // last
} // closes

// next
plan "" {
    at P {
        call A /* why */
    }
}
`);
});

test('wraps long conditions, parameters and lists of points', () => {
  const long = 'x'.repeat(50);
  expect(
    format(
      `plan "" { at A${long}, B${long}, C${long} { if a.${long} or b.${long} and c.${long} { run F a "${long}" b "${long}" } } }`,
    ),
  ).toBe(`plan "" {
    at A${long}, B${long},
            C${long} {
        if a.${long} or b.${long}
                and c.${long} {
            run F a "${long}"
                    b "${long}"
        }
    }
}
`);
});

test('keeps CRLF, and leaves an empty file empty', () => {
  expect(format('// a\r\nplan "" {}')).toBe('// a\r\nplan "" { }\r\n');
  expect(format(' \n')).toBe('');
});

test('leaves a script with a syntax error alone', () => {
  expect(formatScript('plan   "" {', 'a')).toMatchObject({
    text: 'plan   "" {',
    diagnostics: [{ file: 'a', code: 'missing-brace' }],
  });
});
