import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Compiler } from '../../dsl/project.ts';
import { parseScript } from '../../dsl/syntax/parse.ts';
import { splitSections } from '../../dsl/syntax/sections.ts';
import { catalogue } from './support/catalogue.ts';
import { FILE } from './support/project.ts';

const options = { seed: 1, numRuns: 150 };
const script = (name) => `// About ${name}.\nfeaturescript ${name} {\n    run Note\n}\n`;
const PLAN = 'plan "" {\n    at SipAccess_SubscriberCheck { call A call B }\n}\r\n';
const SOUND = [script('A'), script('B'), PLAN];

test('a section is a declaration with the comments above it', () => {
  expect(splitSections(SOUND.join(''))).toEqual(SOUND);
  const commentedOut = `/*\n${script('A')}${script('B')}*/\n// }\n${PLAN}`;
  expect(splitSections(commentedOut)).toEqual([commentedOut]);
});

test('sections hold the declarations of the whole, whatever comments and strings lie among them', () => {
  const marks = ['/*', '*/', '/*/', '*/*', '//', '"/*"', '"//"', '"*/"', '\n', '#', '}\n'];
  const texts = fc.array(fc.constantFrom(...SOUND, ...marks), { maxLength: 12 }).map((parts) => parts.join(''));
  const placesIn = ({ declarations, source }) => declarations.map((declaration) => source.locate(declaration));
  const check = (text) => {
    const { sections } = new Compiler(catalogue).check({ [FILE]: text }).files.get(FILE);
    expect(sections.flatMap(({ syntax }) => placesIn(syntax))).toEqual(placesIn(parseScript(FILE, text)));
  };
  fc.assert(fc.property(texts, check), { ...options, numRuns: 1000 });
});

test('after any edits, compiling again gives what compiling afresh does', () => {
  const insertion = fc.constantFrom('\n', '\n\n// x\n', ' ', '}', '/*', 'x', script('A'), script('Unused'));
  const check = (edits) => {
    const compiler = new Compiler(catalogue);
    const original = SOUND.join('');
    for (const [place, inserted] of edits) {
      const at = place % original.length;
      const files = { [FILE]: original.slice(0, at) + inserted + original.slice(at) };
      expect(compiler.compile(files)).toEqual(new Compiler(catalogue).compile(files));
    }
  };
  fc.assert(fc.property(fc.array(fc.tuple(fc.nat(), insertion), { minLength: 2, maxLength: 5 }), check), options);
});

test('a declaration that an edit has only moved is not checked again', () => {
  const compiler = new Compiler(catalogue);
  const routineIn = (text) => compiler.check({ [FILE]: text }).graph.scripts.get('B').routine;
  const [before, after] = [routineIn(SOUND.join('')), routineIn(`\n\n${SOUND.join('')}`)];
  expect(after.steps).toBe(before.steps);
  expect([before, after].map(({ source, steps }) => source.locate(steps[0]).line)).toEqual([7, 9]);
});

test('the limit on syntax errors holds for the file as a whole', () => {
  const text = Array.from({ length: 150 }, (_, n) => `featurescript S${n} { 1 }\n`).join('');
  expect(new Compiler(catalogue).check({ [FILE]: text }).diagnostics).toHaveLength(100);
});
