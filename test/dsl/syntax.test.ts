import { describe, expect, test } from 'vitest';
import { MAX_NESTING, MAX_SCRIPT_CHARACTERS, MAX_SYNTAX_ERRORS } from '../../dsl/limits.ts';
import { parseScript } from '../../dsl/syntax/parse.ts';
import { decodeText } from '../../dsl/text/decode.ts';
import { analyse, expectMarked, inPlan, link, runFirstBlock, subjectFor } from './support/project.ts';

test.each([
  'run Note list 1 plan true text "a" run Note',
  'run Note\nplan\nfalse',
  'if (session.Flag) { } else if session . Access . 3GPP { } else { return }',
  'if session.Access.call and session.Status>=-1 { }',
  'do { run Note } while feature.featureTimedOut run Note',
  '/* a */ run /* b */ Note // c',
])('accepts %j', (statements) => {
  expectMarked(inPlan(statements), []);
});

test('a script may be called plan, or have hyphens in its name', () => {
  expectMarked(`featurescript plan { call End-Post-1 } featurescript End-Post-1 { } ${inPlan('call plan')}`, []);
});

test('strings take escapes, and other backslashes stand for themselves', () => {
  const [{ body }] = parseScript('', String.raw`featurescript A { run B c "\"\\\n\u00e9\d // x" }`).declarations;
  expect(body.statements[0].parameters[0].value.value).toBe('"\\\né\\d // x');
});

describe('one mistake gives one diagnostic', () => {
  test.each([
    ['run Note«;»', 'syntax', 'no semicolon', 'run Note'],
    ['«# note»', 'syntax', 'starts with //', '// note'],
    ['run Note text «“a b”»', 'curly-quotes', 'curly quotes (“”)', 'run Note text "a b"'],
    ['run Note text «"a”»', 'curly-quotes', 'curly quotes (”)', 'run Note text "a"'],
    ["run Note text «'a'»", 'syntax', 'double quotes', 'run Note text "a"'],
    [
      'if session.Flag «&&» session.Count > 1 { }',
      'syntax',
      '"and" instead',
      'if session.Flag and session.Count > 1 { }',
    ],
    ['if «!»session.Flag { }', 'syntax', '"not" instead', 'if not session.Flag { }'],
    ['if session.Count «=» 1 { }', 'syntax', '"==" instead', 'if session.Count == 1 { }'],
    ['run Note\n«rnu» Reject status 403', 'syntax', 'did you mean "run"', 'run Note\nrun Reject status 403'],
    [
      '«iff» session.Flag { run Note } else { run Note }',
      'syntax',
      'did you mean "if"',
      'if session.Flag { run Note } else { run Note }',
    ],
    [
      'if session.Flag { } «esle» { run Note }',
      'syntax',
      'did you mean "else"',
      'if session.Flag { } else { run Note }',
    ],
    ['if session.Flag { run Note text «"a }»\nrun Note', 'unclosed-string', 'no closing quote'],
    ['run Note text «"C:\\"»', 'unclosed-string', 'backslash'],
    ['«/*» a', 'unclosed-comment', 'no closing */'],
    ['«run»\nrun Note', 'syntax', 'expected the name of a feature after "run"'],
    ['run Reject «status»\nrun Note', 'syntax', 'expected a value'],
    ['run Reject status «=» 403', 'syntax', 'expected a value'],
    ['run Reject status 403«,» mode "soft"', 'syntax', 'found ","'],
    ['run Reject«(»403)', 'syntax', 'found "("'],
    ['run Note text «hello»', 'syntax', 'expected a value'],
    ['if «{» run Note }', 'syntax', 'expected a condition'],
    ['if (session.Flag «{» run Note }', 'syntax', 'expected ")"'],
    ['if session.Flag«)» { run Note }', 'syntax', 'expected "{"'],
    ['if session.Called «contains» "4" { run Note } else { }', 'syntax', 'found "contains"'],
    ['if session.Called in «"uk"» { }', 'syntax', 'expected "list"'],
    ['if session.Flag «run» Note', 'syntax', 'expected "{"'],
    ['run Note «else» { }', 'syntax', 'found "else"'],
    ['run Note «€»', 'syntax', 'the character "€" (U+20AC)'],
  ])('%j', (statements, code, message, fixed) => {
    const [diagnostic] = expectMarked(inPlan(statements), code);
    expect(diagnostic.message).toContain(message);
    if (fixed) expect(diagnostic.fixed).toBe(inPlan(fixed));
  });

  test.each([
    ['plan "" {\n  at SipEndSession {\n    if session.Flag {\n      run «Note»\n    run Note\n  }\n}', 'missing-brace'],
    ['plan "" {\n  at SipEndSession {\n    if session.«Flag»\n      run Note\n    }\n  }\n}', 'missing-brace'],
    ['plan "" {\n  at SipEndSession { run «Note»\n  at SipLegEnd { }\n}', 'missing-brace'],
    ['plan "" {\n  at SipEndSession { call A «}»\nfeaturescript A { }', 'missing-brace'],
    ['plan "" {\n  at SipEndSession {\n    run Note\n    «}»\n    run Note\n  }\n}', 'stray-brace'],
    ['plan "" { }\n«}»\nplan "a" { }', 'stray-brace'],
  ])('%j', (text, code) => {
    const [{ fixed }] = expectMarked(text, code);
    expect(analyse(fixed).diagnostics).toEqual([]);
  });

  test.each([
    '«featurscript» A { run Note }\nplan "" { at SipEndSession { call A } }',
    'plan «gold» { at SipEndSession { } }',
    'plan "" { «on» SipEndSession { run Note } at SipLegEnd { } }',
    'plan "" { at SipEndSession «SipLegEnd» { run Note } }',
    'plan "" { «run» Note }',
    '«run» Note',
  ])('%j', (text) => {
    expectMarked(text, 'syntax');
  });
});

test('mistakes further on are found too', () => {
  expectMarked(inPlan('run Reject «status»\nif «{»\nrun «Nope» }\n«rnu» Note'), [
    'syntax',
    'syntax',
    'unknown-feature',
    'syntax',
  ]);
});

describe('a file as people save it', () => {
  const clean = `// café\n${inPlan('run Note text "é"\n  run «Nope»')}\n`;
  test.each([
    ['a byte order mark', Buffer.from(`\uFEFF${clean}`)],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    ['Latin-1', Buffer.from(clean, 'latin1')],
    ['no-break spaces', Buffer.from(clean.replaceAll(' ', '\u00A0'))],
  ])('reads the same with %s', (_, bytes) => {
    expect(expectMarked(decodeText(bytes), 'unknown-feature')).toMatchObject([{ line: 4, column: 7 }]);
  });

  test('a byte order mark takes no column', () => {
    expect(parseScript('', '\uFEFFrun').diagnostics).toMatchObject([{ line: 1, column: 1, endColumn: 4 }]);
  });
});

describe('limits', () => {
  const codesOf = (text) => analyse(text).diagnostics.map(({ code }) => code);
  const runs = (text) => runFirstBlock(subjectFor(link(text), { Flag: true }));

  test('nesting up to the limit runs', () => {
    expect(runs(inPlan(`${'if session.Flag {'.repeat(MAX_NESTING - 1)}${'}'.repeat(MAX_NESTING - 1)}`))).toBe(0);
    expect(runs(inPlan(`if ${'('.repeat(MAX_NESTING - 1)}session.Flag${')'.repeat(MAX_NESTING - 1)} { }`))).toBe(0);
  });

  test.each([
    `${'if session.Flag {'.repeat(20_000)}${'}'.repeat(20_000)}`,
    `if ${'('.repeat(50_000)}`,
    `if ${'not '.repeat(50_000)}session.Flag { }`,
  ])('deeper nesting is refused (%#)', (statements) => {
    expect(codesOf(inPlan(statements))).toEqual(['too-deep']);
  });

  test('long chains of else if and of or are not nesting', () => {
    const tests = Array.from({ length: 10_000 }, (_, index) => `session.Count == ${index}`);
    expect(runs(inPlan(`if ${tests.join(' { } else if ')} { }`))).toBe(0);
    expect(runs(inPlan(`if ${tests.join(' or ')} { }`))).toBe(0);
  });

  test('a script of over a megabyte runs, and one past the limit is refused', () => {
    expect(runs(inPlan(`run Note text "${'x'.repeat(40)}"\n`.repeat(20_000)))).toBe(0);
    expect(codesOf(' '.repeat(MAX_SCRIPT_CHARACTERS + 1))).toEqual(['too-large']);
  });

  test.each(['run 1\n', '; ', '\0 ', '“', '}', '" /*\n'])('a flood of %j is cut short', (junk) => {
    expect(codesOf(inPlan(junk.repeat(100_000))).length).toSatisfy((count) => count > 0 && count <= MAX_SYNTAX_ERRORS);
  });
});
