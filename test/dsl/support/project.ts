import { expect } from 'vitest';
import { BlockResult, Outcome } from '../../../dsl/program.ts';
import { Compiler, compileProject } from '../../../dsl/project.ts';
import { parseSelectionKey } from '../../../dsl/selection-key.ts';
import { Source } from '../../../dsl/syntax/source.ts';
import { catalogue } from './catalogue.ts';

export const FILE = 'main.featurescript';

/** Puts statements where they run once. */
export const inPlan = (statements) => `plan "" { at SipAccess_SubscriberCheck {\n${statements}\n} }`;

export const analyse = (text, others = {}) => new Compiler(catalogue).check({ [FILE]: text, ...others });

/** Expects one diagnostic for each «range» in the source, with these codes, and gives them. */
export function expectMarked(marked, codes, others = {}) {
  const text = marked.replace(/[«»]/g, '');
  const source = new Source(FILE, text);
  const expected = [...marked.matchAll(/«(.*?)»/gs)].map(({ index, 1: inner }, count) => {
    const start = index - 2 * count;
    return { ...source.locate({ start, end: start + inner.length }), code: [codes].flat()[count] };
  });
  const { diagnostics } = analyse(text, others);
  expect(diagnostics).toMatchObject(expected);
  return diagnostics.map((diagnostic) => ({
    ...diagnostic,
    fixed: diagnostic.fixes && applyFix(source, diagnostic.fixes[0]),
  }));
}

function applyFix(source, { edits: [{ location, text }] }) {
  const start = source.startOfLine(location.line) + location.column - 1;
  const end = source.startOfLine(location.endLine) + location.endColumn - 1;
  return source.text.slice(0, start) + text + source.text.slice(end);
}

export function link(
  text,
  { others = {}, feature = () => () => Outcome.Succeeded, predicate = () => () => false } = {},
) {
  const { project, diagnostics } = compileProject({ [FILE]: text, ...others }, catalogue);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return project.link({ feature, predicate });
}

export function subjectFor(program, fields = {}, key = '') {
  const values = program.fields.map(({ name }) => fields[name]);
  return {
    values,
    scope: program.scopeFor(parseSelectionKey(key)),
    maxLoopTurns: 3,
    observer: undefined,
    continuation: undefined,
  };
}

/** Runs the subject's first block to its end, resuming it with what `outcome` gives each time that it pauses. */
export function runFirstBlock(subject, outcome = () => Outcome.Succeeded) {
  const block = subject.scope.blocks.find(Boolean);
  let result = block.run(subject);
  while (result === BlockResult.Paused) result = block.resume(subject, outcome());
  return result;
}
