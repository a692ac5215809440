import { EOF, type IOrAlt } from 'chevrotain';
import { PHASES, type Phase } from '../points.ts';
import type * as Ast from './ast.ts';
import { spellingOf } from './foreign.ts';
import { type Token, Tokens } from './lexer.ts';
import { literalOf, nameOf, textOf } from './literals.ts';
import { Abandoned, RecoveringParser } from './recovering-parser.ts';
import type { Reporter } from './reporter.ts';

const STATEMENT_WORDS = ['run', 'runcritical', 'if', 'while', 'do', 'call', 'return'];
const DECLARATION_WORDS = ['featurescript', 'plan'];

/** Chevrotain first runs each rule on dummy tokens to record the grammar; `RECORDING_PHASE` is set meanwhile. */
export class Grammar extends RecoveringParser {
  private parsed: Ast.Declaration[] = [];

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  /** `surplus` is the number of opening braces in `tokens`, less the number of closing ones. */
  parse(tokens: Token[], surplus: number, report: Reporter): Ast.Declaration[] {
    this.begin(tokens, surplus, report);
    this.parsed = [];
    try {
      this.declarations();
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
    }
    return this.parsed;
  }

  private readonly atStatement = () => STATEMENT_WORDS.includes(this.LA(1).image);
  private readonly atPlanBlock = () =>
    this.sees(Tokens.PhaseWord) && this.sees(Tokens.Name, 2) && !this.sees(Tokens.Truth, 2);
  private readonly atBoundary = () =>
    this.atStatement() || this.atPlanBlock() || this.sees(Tokens.OpenBrace) || this.sees(Tokens.CloseBrace);

  private readonly inBody = {
    starts: this.atStatement,
    outside: () => this.atPlanBlock() || this.sees(Tokens.Else),
    keywords: [...STATEMENT_WORDS, 'else'],
  };
  private readonly inPlan = { starts: this.atPlanBlock, outside: () => false, keywords: PHASES };

  private readonly declarations = this.RULE('declarations', () => {
    const declaration = () =>
      this.OR<Ast.Declaration>({
        DEF: [{ ALT: () => this.SUBRULE(this.script) }, { ALT: () => this.SUBRULE(this.plan) }],
        ERR_MSG: '"featurescript" or "plan"',
      });
    do {
      if (!this.RECORDING_PHASE && this.sees(Tokens.CloseBrace)) this.strayBrace();
      const parsed = this.attempt(declaration, () => false, DECLARATION_WORDS);
      if (parsed) this.parsed.push(parsed);
    } while (!this.RECORDING_PHASE && !this.sees(EOF));
  });

  private readonly script = this.RULE('script', (): Ast.ScriptDeclaration => {
    const start = this.CONSUME(Tokens.Featurescript).startOffset;
    const name = nameOf(this.CONSUME(Tokens.Name));
    const body = this.SUBRULE(this.body);
    return { kind: 'script', name, body, start, end: this.offset };
  });

  private readonly plan = this.RULE('plan', (): Ast.PlanDeclaration => {
    const start = this.CONSUME(Tokens.Plan).startOffset;
    const key = this.SUBRULE(this.text);
    const blocks = this.braced(() => this.SUBRULE(this.planBlock), this.inPlan);
    return { kind: 'plan', key, blocks, start, end: this.offset };
  });

  private readonly planBlock = this.RULE('planBlock', (): Ast.PlanBlock => {
    const { image, startOffset } = this.CONSUME(Tokens.PhaseWord);
    const points = [nameOf(this.CONSUME(Tokens.Name))];
    this.MANY(() => {
      this.CONSUME(Tokens.Comma);
      points.push(nameOf(this.CONSUME1(Tokens.Name)));
    });
    const body = this.SUBRULE(this.body);
    return { phase: image as Phase, points, body, start: startOffset, end: this.offset };
  });

  private readonly body = this.RULE('body', (): Ast.Body => {
    const start = this.sees(Tokens.OpenBrace) ? this.LA(1).startOffset : this.offset;
    const statements = this.nested(() => this.braced(() => this.OR(this.statements), this.inBody));
    return { statements, start, end: this.offset };
  });

  private readonly statements = choice<Ast.Statement>('a statement', [
    () => this.SUBRULE(this.run),
    () => this.SUBRULE(this.ifStatement),
    () => this.SUBRULE(this.whileLoop),
    () => this.SUBRULE(this.doLoop),
    () => this.SUBRULE(this.call),
    () => ({ kind: 'return', start: this.CONSUME(Tokens.Return).startOffset, end: this.offset }),
  ]);

  private readonly run = this.RULE('run', (): Ast.RunStatement => {
    const { image, startOffset } = this.CONSUME(Tokens.RunWord);
    const feature = nameOf(this.CONSUME(Tokens.Name));
    const parameters: Ast.Parameter[] = [];
    let incomplete = false;
    this.MANY({
      GATE: () => this.atParameter(),
      DEF: () => {
        const name = nameOf(this.CONSUME1(Tokens.Name));
        const value = this.attempt(() => this.SUBRULE(this.literal), this.atBoundary);
        if (value) parameters.push({ name, value });
        else incomplete = true;
      },
    });
    incomplete ||= !this.RECORDING_PHASE && !this.atBoundary();
    return { kind: image as 'run', feature, parameters, incomplete, start: startOffset, end: this.offset };
  });

  /** A word with no value that starts a line is more likely a misspelt statement than a parameter. */
  private atParameter(): boolean {
    if (this.sees(Tokens.Text, 2) || this.sees(Tokens.Numeral, 2) || this.sees(Tokens.Truth, 2)) return true;
    return this.sees(Tokens.Name) && !this.startsLine();
  }

  private readonly call = this.RULE('call', (): Ast.CallStatement => {
    const start = this.CONSUME(Tokens.Call).startOffset;
    return { kind: 'call', script: nameOf(this.CONSUME(Tokens.Name)), start, end: this.offset };
  });

  private readonly ifStatement = this.RULE('ifStatement', (): Ast.IfStatement => {
    const start = this.CONSUME(Tokens.If).startOffset;
    const branches = [this.SUBRULE(this.branch)];
    this.MANY({
      GATE: () => this.sees(Tokens.If, 2) && !this.lacksOpeningBrace() && !this.lacksClosingBrace(),
      DEF: () => {
        this.CONSUME(Tokens.Else);
        this.CONSUME1(Tokens.If);
        branches.push(this.SUBRULE1(this.branch));
      },
    });
    const otherwise = this.OPTION({
      GATE: () => !this.lacksClosingBrace(),
      DEF: () => {
        this.CONSUME1(Tokens.Else);
        return this.SUBRULE(this.body);
      },
    });
    return { kind: 'if', branches, otherwise, start, end: this.offset };
  });

  private readonly whileLoop = this.RULE('whileLoop', (): Ast.LoopStatement => {
    const start = this.CONSUME(Tokens.While).startOffset;
    const { condition, body } = this.SUBRULE(this.branch);
    return { kind: 'while', condition, body, start, end: this.offset };
  });

  private readonly doLoop = this.RULE('doLoop', (): Ast.LoopStatement => {
    const start = this.CONSUME(Tokens.Do).startOffset;
    const body = this.SUBRULE(this.body);
    this.CONSUME(Tokens.While);
    return { kind: 'do', body, condition: this.condition(), start, end: this.offset };
  });

  private readonly branch = this.RULE('branch', (): Ast.Branch => {
    return { condition: this.condition(), body: this.SUBRULE(this.body) };
  });

  private condition(): Ast.Condition {
    const start = this.offset;
    const whole = () => {
      const condition = this.SUBRULE(this.disjunction);
      const goesOn = !this.RECORDING_PHASE && !this.sees(Tokens.OpenBrace) && !this.atBoundary() && !this.sees(EOF);
      return goesOn && !this.startsLine() ? undefined : condition;
    };
    return this.attempt(whole, this.atBoundary) ?? { kind: 'broken', start, end: this.offset };
  }

  private readonly disjunction = this.RULE('disjunction', () => this.junction('or', Tokens.Or, this.conjunction));
  private readonly conjunction = this.RULE('conjunction', () => this.junction('and', Tokens.And, this.operand));

  private junction(kind: 'and' | 'or', separator: Token['tokenType'], operand: typeof this.operand): Ast.Condition {
    const start = this.LA(1).startOffset;
    const operands = [this.SUBRULE(operand)];
    this.MANY(() => {
      this.CONSUME(separator);
      operands.push(this.SUBRULE1(operand));
    });
    return operands.length > 1 ? { kind, operands, start, end: this.offset } : (operands[0] as Ast.Condition);
  }

  private readonly operand = this.RULE('operand', (): Ast.Condition => this.OR(this.operands));

  private readonly operands = choice<Ast.Condition>('a condition', [
    () => {
      const start = this.CONSUME(Tokens.Not).startOffset;
      return { kind: 'not', operand: this.nested(() => this.SUBRULE(this.operand)), start, end: this.offset };
    },
    () => {
      this.CONSUME(Tokens.OpenParen);
      const inner = this.nested(() => this.SUBRULE(this.disjunction));
      this.CONSUME(Tokens.CloseParen);
      return inner;
    },
    () => this.SUBRULE(this.truth),
    () => this.SUBRULE(this.test),
  ]);

  private readonly test = this.RULE('test', (): Ast.Condition => {
    const left = this.SUBRULE(this.path);
    const comparison = this.OPTION((): Ast.Comparison => {
      const operator = spellingOf(this.CONSUME(Tokens.Operator)) as Ast.Operator;
      const right = this.OR(this.comparands);
      return { kind: 'comparison', left, operator, right, start: left.start, end: this.offset };
    });
    const listTest = () =>
      this.OPTION1((): Ast.ListTest => {
        this.CONSUME(Tokens.In);
        this.CONSUME(Tokens.List);
        return { kind: 'in-list', left, list: this.SUBRULE(this.text), start: left.start, end: this.offset };
      });
    return (this.RECORDING_PHASE ? undefined : comparison) ?? listTest() ?? left;
  });

  private readonly comparands = choice<Ast.Path | Ast.Literal>('a value or a field', [
    () => this.SUBRULE(this.literal),
    () => this.SUBRULE1(this.path),
  ]);

  private readonly path = this.RULE('path', (): Ast.Path => {
    const parts: [Ast.Name] = [nameOf(this.CONSUME(Tokens.Word))];
    this.MANY(() => {
      this.CONSUME(Tokens.Dot);
      parts.push(this.OR(this.members));
    });
    return { kind: 'path', parts, start: parts[0].start, end: this.offset };
  });

  private readonly members = choice('a name', [
    () => nameOf(this.CONSUME(Tokens.AnyWord)),
    () => nameOf(this.CONSUME(Tokens.Numeral)),
  ]);

  private readonly literal = this.RULE('literal', (): Ast.Literal => this.OR(this.literals));

  private readonly literals = choice<Ast.Literal>('a value ("text", a number, true or false)', [
    () => this.SUBRULE(this.text),
    () => this.SUBRULE(this.truth),
    () => {
      const token = this.CONSUME(Tokens.Numeral);
      return literalOf(token, Number(token.image));
    },
  ]);

  private readonly text = this.RULE('text', () => {
    const token = this.CONSUME(Tokens.Text);
    return literalOf(token, textOf(token));
  });

  private readonly truth = this.RULE('truth', () => {
    const token = this.CONSUME(Tokens.Truth);
    return literalOf(token, token.image === 'true');
  });
}

/** Built once, where `OR([…])` would build its alternatives at each use. */
function choice<Node>(expected: string, alternatives: (() => Node)[]): { DEF: IOrAlt<Node>[]; ERR_MSG: string } {
  return { DEF: alternatives.map((ALT) => ({ ALT })), ERR_MSG: expected };
}
