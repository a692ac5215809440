import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatScript } from '../../dsl/format/format.ts';
import { Outcome } from '../../dsl/program.ts';
import { formatSelectionKey, KEY_PARTS } from '../../dsl/selection-key.ts';
import { tokenize } from '../../dsl/syntax/lexer.ts';
import { parseScript } from '../../dsl/syntax/parse.ts';
import { condition, conditionWords, fieldValues, program, programWords, untidyScript } from './support/arbitrary.ts';
import { analyse, inPlan, link, runFirstBlock, subjectFor } from './support/project.ts';
import { evaluate, holds } from './support/reference.ts';

const options = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };
const others = { 'lists/uk.csv': '44\n' };

const piece = fc.oneof(
  fc.constantFrom(
    ...'{ } ( ) . , " “ ; /* */ // \n == = ! && else if run do while at plan featurescript not in 1 x'.split(' '),
  ),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const damaged = fc
  .tuple(program, fc.array(fc.tuple(fc.nat(), fc.nat(2), piece), { minLength: 1, maxLength: 5 }))
  .map(([tree, edits]) => {
    const words = programWords(tree);
    for (const [place, removed, word] of edits) words.splice(place % words.length, removed, word);
    return words.join(edits.length % 2 ? ' ' : '\n');
  });

test('checking never throws, and places each diagnostic in the file', () => {
  const soup = fc.array(piece, { size: 'medium' }).map((words) => words.join(' '));
  const check = (text) => {
    const lines = text.split(/\r\n?|\n/);
    for (const { line, column, endLine, endColumn } of analyse(text, others).diagnostics) {
      expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
      expect(endColumn).toBeLessThanOrEqual(lines[endLine - 1].length + 1);
      expect(endLine * 1e6 + endColumn).toBeGreaterThanOrEqual(line * 1e6 + column);
    }
    formatScript(text);
  };
  fc.assert(fc.property(fc.oneof(soup, damaged, fc.string({ unit: 'binary' })), check), {
    ...options,
    numRuns: options.numRuns * 4,
  });
});

test('a script is accepted only if none of it was skipped', () => {
  const check = (text) => {
    const { declarations, diagnostics } = parseScript('', text);
    if (diagnostics.length > 0) return;
    expect(JSON.stringify(declarations)).not.toMatch(/"kind":"broken"|"incomplete":true/);
    const runs = tokenize(text).tokens.filter(
      ({ image }, index, all) => image === 'run' && all[index - 1].image !== '.',
    );
    expect(JSON.stringify(declarations).match(/"kind":"run"/g) ?? []).toHaveLength(runs.length);
  };
  fc.assert(fc.property(damaged, check), options);
});

test('one missing brace gives one error', () => {
  const check = (tree, choice) => {
    const { text } = formatScript(programWords(tree).join(' '));
    const braces = tokenize(text).tokens.filter(({ image }) => image === '{' || image === '}');
    const { startOffset } = braces[choice % braces.length];
    const diagnostics = analyse(text.slice(0, startOffset) + text.slice(startOffset + 1), others).diagnostics.filter(
      ({ severity }) => severity === 'error',
    );
    expect(diagnostics).toHaveLength(1);
    expect(Math.abs(diagnostics[0].line - text.slice(0, startOffset).split('\n').length)).toBeLessThanOrEqual(1);
  };
  fc.assert(fc.property(program, fc.nat(1000), check), options);
});

test('formatting is idempotent, and keeps the meaning and every comment', () => {
  const meaningOf = (text) =>
    JSON.stringify(parseScript('', text).declarations, (key, value) => (key === 'start' || key === 'end' ? 0 : value));
  const commentsOf = (text) => tokenize(text).comments.map(({ image }) => image.replace(/\s/g, ''));
  const check = (untidy) => {
    const { text, diagnostics } = formatScript(untidy);
    expect(diagnostics).toEqual([]);
    expect(formatScript(text)).toEqual({ text, diagnostics: [] });
    expect(meaningOf(text)).toBe(meaningOf(untidy));
    expect(commentsOf(text)).toEqual(commentsOf(untidy));
    expect(text).not.toMatch(/[ \t]$/m);
  };
  fc.assert(fc.property(untidyScript, check), options);
});

test.each([false, true])('compiled plans do what the reference evaluator does (observed: %s)', (observed) => {
  const turn = fc.record({ outcome: fc.constantFrom(0, 0, 0, 1, 2, 3, 4), waits: fc.boolean(), fields: fieldValues });
  /** Each feature that runs takes the next turn, which decides its outcome and rewrites the session. */
  function worldOf(turns) {
    const log = [];
    let count = 0;
    const world = {
      log,
      turn: turns[0],
      fields: turns[0].fields,
      maxLoopTurns: 3,
      statement: (kind) => observed && log.push(kind),
      condition: (value) => observed && log.push(value),
      predicate: () => log.push('predicate') && count % 2 === 1,
      run(text) {
        log.push({ text });
        world.turn = turns[++count % turns.length];
        world.fields = world.turn.fields;
        return world.turn.outcome;
      },
    };
    return world;
  }

  const check = (tree, turns) => {
    const [expected, actual] = [worldOf(turns), worldOf(turns)];
    const feature =
      ({ parameters }) =>
      (subject) => {
        const outcome = actual.run(parameters.text);
        Object.assign(subject.values, subjectFor(linked, actual.fields).values);
        return actual.turn.waits ? Outcome.Pending : outcome;
      };
    const linked = link(programWords(tree).join(' ').replace('SipLegEnd ,', ''), {
      others,
      feature,
      predicate: () => actual.predicate,
    });
    const subject = subjectFor(linked, actual.fields);
    if (observed)
      subject.observer = {
        statement: ({ kind }) => actual.statement(kind),
        condition: (_, value) => actual.condition(value),
      };
    expect(runFirstBlock(subject, () => actual.turn.outcome)).toBe(evaluate(tree, expected));
    expect(actual.log).toEqual(expected.log);
    expect(subject.continuation).toBeUndefined();
  };
  fc.assert(fc.property(program, fc.array(turn, { minLength: 1 }), check), options);
});

test('a condition that is called constant never has the other value', () => {
  const check = (first, second, worlds) => {
    const [a, b] = [first, second].map((node) => conditionWords(node).join(' '));
    const { diagnostics } = analyse(inPlan(`run Note if ${a} { } else if\n${b} { }`), others);
    for (const { line, message } of diagnostics) {
      for (const [fields, last, ending] of worlds) {
        const value = (node) => holds(node, { fields, predicate: () => ending }, last);
        if (line === 2) expect(message).toContain(`always ${value(first)}`);
        else if (!value(first)) expect(message).toContain(`always ${value(second)}`);
      }
    }
  };
  const worlds = fc.array(fc.tuple(fieldValues, fc.nat(4), fc.boolean()), { minLength: 40, maxLength: 40 });
  fc.assert(fc.property(condition, condition, worlds, check), options);
});

test('the block that runs is that of the matching key which names the rightmost field', () => {
  const keyOf = (...values) =>
    fc.record(Object.fromEntries(KEY_PARTS.map((part) => [part, fc.constantFrom(...values)])));
  const plans = fc.uniqueArray(keyOf('', '', '', 'a', 'b'), {
    selector: formatSelectionKey,
    maxLength: 30,
    size: 'max',
  });
  const check = (keys, sessions) => {
    const linked = link(keys.map((key) => `plan "${formatSelectionKey(key)}" { at SipEndSession { } }`).join('\n'));
    for (const session of sessions) {
      let matching = keys.filter((key) => KEY_PARTS.every((part) => !key[part] || key[part] === session[part]));
      for (const part of KEY_PARTS.toReversed())
        if (matching.some((key) => key[part])) matching = matching.filter((key) => key[part]);
      expect(linked.scopeFor(session).blocks.find(Boolean)?.plan).toBe(matching.map(formatSelectionKey)[0]);
    }
  };
  fc.assert(fc.property(plans, fc.array(keyOf('', 'a', 'b', 'c', 'a:')), check), options);
});
