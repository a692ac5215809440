import type {
  CallStep,
  FieldUse,
  Guard,
  IfStep,
  LoopStep,
  OutcomeTest,
  RunStep,
  Step,
  Test,
} from '../check/routine.ts';
import { BlockResult, Outcome } from '../program.ts';

/**
 * A routine becomes one JavaScript function in each of up to three forms:
 *
 * - `plain` starts at the top, and is the code that one would write by hand;
 * - `resuming` can also go on from the statement where a `Frame` says that it paused;
 * - `observed` is like `resuming`, and reports each step to the subject's observer.
 */
export type Form = 'plain' | 'resuming' | 'observed';

/** What a paused routine keeps. */
export interface Frame {
  /** One more than the number of the `run` or `call` that paused. */
  readonly at: number;
  readonly last: Outcome;
  /** Of the loops round that statement, from the outermost. */
  readonly turns: readonly number[];
  /** The frame of the script that it called. */
  readonly inner: Frame | undefined;
}

/** Turns names into numbers, so that the only text from a script in the generated code is in string literals. */
export interface Symbols {
  field(name: string): number;
  list(name: string): number;
  /** These give a position in the array `links` that the code is given. */
  feature(step: RunStep): number;
  script(step: CallStep): number;
  predicate(name: string): number;
}

const OUTCOMES: Readonly<Record<OutcomeTest, Outcome>> = {
  featureCannotStart: Outcome.CannotStart,
  featureFailedToExecute: Outcome.Failed,
  featureIssuedWarning: Outcome.Warned,
  featureTimedOut: Outcome.TimedOut,
};

/** The body of a function of `links` and `sites`, which returns the routine as `(subject, frame, outcome) => result`. */
export function generate(steps: readonly Step[], form: Form, symbols: Symbols): string {
  return new Generator(form, symbols).routine(steps);
}

/**
 * In the forms that resume, `at` is not 0 while the code is on its way back to the paused statement. Statements are
 * numbered in order, so it skips each one whose numbers all lie below `at`, and evaluates no condition.
 */
class Generator {
  private readonly resumes: boolean;
  private readonly links = new Set<number>();
  private loops = 0;
  /** The highest `at` that the statements written so far can pause with. */
  private lastPause = 0;

  constructor(
    private readonly form: Form,
    private readonly symbols: Symbols,
  ) {
    this.resumes = form !== 'plain';
  }

  routine(steps: readonly Step[]): string {
    const body = this.steps(steps);
    const links = [...this.links].map((link) => `const link${link} = links[${link}];\n`).join('');
    const start = this.resumes
      ? `(s, frame, outcome) {\nlet at = frame ? frame.at : 0, last = frame ? frame.last : ${Outcome.Succeeded}`
      : `(s) {\nlet last = ${Outcome.Succeeded}`;
    return `'use strict';\n${links}return function ${start}, result;\nconst v = s.values;\n${body}return ${BlockResult.Finished};\n};`;
  }

  private steps(steps: readonly Step[]): string {
    let code = '';
    for (const step of steps) {
      const own = this.observe(`if (!at) s.observer?.statement(sites[${step.site}]);\n`) + this.step(step);
      code += this.resumes ? `if (at <= ${this.lastPause}) {\n${own}}\n` : own;
    }
    return code;
  }

  private step(step: Step): string {
    switch (step.kind) {
      case 'run':
      case 'runcritical':
        return this.run(step);
      case 'call':
        return this.call(step);
      case 'return':
        return `return ${BlockResult.Finished};\n`;
      case 'if':
        return this.choice(step);
      default:
        return this.loop(step);
    }
  }

  private run(step: RunStep): string {
    const start = `${this.link(this.symbols.feature(step))}(s)`;
    const failed = `if (last >= ${Outcome.CannotStart}) return ${BlockResult.CriticalFailure};\n`;
    return (
      (this.resumes ? `last = at ? outcome : ${start};\nat = 0;\n` : `last = ${start};\n`) +
      `if (last === ${Outcome.Pending}) ${this.pause(step, 'undefined')}\n` +
      (step.kind === 'runcritical' ? failed : '')
    );
  }

  private call(step: CallStep): string {
    const script = this.link(this.symbols.script(step));
    const start = `${script}.run(s)`;
    return (
      (this.resumes
        ? `result = at ? ${script}.resume(s, frame.inner, outcome) : ${start};\nat = 0;\n`
        : `result = ${start};\n`) +
      `if (result === ${BlockResult.Paused}) ${this.pause(step, 's.continuation')}\n` +
      `if (result !== ${BlockResult.Finished}) return result;\n`
    );
  }

  private pause({ site }: Step, inner: string): string {
    this.lastPause = site + 1;
    const turns = Array.from({ length: this.loops }, (_, loop) => `turns${loop}`);
    return `{ s.continuation = { at: ${this.lastPause}, last, turns: [${turns}], inner: ${inner} }; return ${BlockResult.Paused}; }`;
  }

  /** With `break` for `else`, since JavaScript's parser takes a long chain of `else if` as deep nesting. */
  private choice({ site, branches, otherwise }: IfStep): string {
    let code = '';
    for (const { guard, steps } of branches) {
      const body = this.steps(steps);
      const test = this.resumes ? `at ? at <= ${this.lastPause} : ${this.guard(guard)}` : this.guard(guard);
      code += `if (${test}) {\n${body}break if${site};\n}\n`;
    }
    return `if${site}: {\n${code}${this.steps(otherwise)}}\n`;
  }

  private loop({ kind, guard, steps }: LoopStep): string {
    const depth = this.loops++;
    const body = this.steps(steps);
    this.loops--;
    const turns = `turns${depth}`;
    const first = `let ${turns} = ${this.resumes ? `at ? frame.turns[${depth}] : 0` : '0'};\n`;
    const turn = `if (${this.resumes ? '!at && ' : ''}++${turns} > s.maxLoopTurns) return ${BlockResult.LoopLimit};\n${body}`;
    const test = this.guard(guard);
    if (kind === 'do') return `{\n${first}do {\n${turn}} while (${test});\n}\n`;
    return `{\n${first}while (${this.resumes ? 'at || ' : ''}${test}) {\n${turn}}\n}\n`;
  }

  private guard({ site, test }: Guard): string {
    const code = this.test(test);
    return this.observe(`(result = ${code}, s.observer?.condition(sites[${site}], !!result), result)`) || code;
  }

  /** An unset field is `undefined`, which JavaScript finds neither less nor greater than anything. */
  private test(test: Test): string {
    switch (test.kind) {
      case 'constant':
        return String(test.value);
      case 'not':
        return `!(${this.test(test.operand)})`;
      case 'outcome':
        return `last === ${OUTCOMES[test.name]}`;
      case 'predicate':
        return `${this.link(this.symbols.predicate(test.name))}(s)`;
      case 'in-list': {
        const address = this.field(test.left);
        return `(typeof ${address} === 'string' && s.scope.lists[${this.symbols.list(test.list)}]?.has(${address}) === true)`;
      }
      case 'compare':
        return this.comparison(test);
      default:
        return `(${test.operands.map((operand) => this.test(operand)).join(test.kind === 'and' ? ' && ' : ' || ')})`;
    }
  }

  private comparison({ left, operator, right }: Test & { kind: 'compare' }): string {
    const a = this.field(left);
    const isField = typeof right === 'object';
    const b = isField ? this.field(right) : JSON.stringify(right);
    switch (operator) {
      case '==':
        return isField ? `(${a} !== undefined && ${a} === ${b})` : `${a} === ${b}`;
      case '!=':
        return isField ? `(${a} === undefined || ${a} !== ${b})` : `${a} !== ${b}`;
      case 'startsWith':
      case 'endsWith':
        return `(typeof ${a} === 'string' && ${isField ? `typeof ${b} === 'string' && ` : ''}${a}.${operator}(${b}))`;
      default:
        return `${a} ${operator} ${b}`;
    }
  }

  private field({ field }: FieldUse): string {
    return `v[${this.symbols.field(field)}]`;
  }

  private link(position: number): string {
    this.links.add(position);
    return `link${position}`;
  }

  private observe(code: string): string {
    return this.form === 'observed' ? code : '';
  }
}
