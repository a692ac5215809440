import type { Diagnostic } from '../diagnostic.ts';
import type { Phase } from '../points.ts';
import type { Range, Source } from './source.ts';

export interface Name extends Range {
  readonly text: string;
}

export type Value = string | number | boolean;

/** The range of a string includes its quotes. */
export interface Literal<Type extends Value = Value> extends Range {
  readonly kind: 'literal';
  readonly value: Type;
}

/** Names joined by dots: `session.Field`, `session.Enum.VALUE`, `feature.featureTimedOut` or a predicate. */
export interface Path extends Range {
  readonly kind: 'path';
  readonly parts: readonly [Name, ...Name[]];
}

export type Operator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'startsWith' | 'endsWith';

export interface Comparison extends Range {
  readonly kind: 'comparison';
  readonly left: Path;
  readonly operator: Operator;
  readonly right: Path | Literal;
}

export interface ListTest extends Range {
  readonly kind: 'in-list';
  readonly left: Path;
  readonly list: Literal<string>;
}

export interface Negation extends Range {
  readonly kind: 'not';
  readonly operand: Condition;
}

export interface Junction extends Range {
  readonly kind: 'and' | 'or';
  readonly operands: readonly Condition[];
}

/** Stands where a condition has a syntax error. */
export interface BrokenCondition extends Range {
  readonly kind: 'broken';
}

export type Condition = Path | Literal<boolean> | Comparison | ListTest | Negation | Junction | BrokenCondition;

export interface Parameter {
  readonly name: Name;
  readonly value: Literal;
}

export interface RunStatement extends Range {
  readonly kind: 'run' | 'runcritical';
  readonly feature: Name;
  readonly parameters: readonly Parameter[];
  /** A syntax error cut the parameters short. */
  readonly incomplete: boolean;
}

export interface CallStatement extends Range {
  readonly kind: 'call';
  readonly script: Name;
}

export interface ReturnStatement extends Range {
  readonly kind: 'return';
}

export interface Branch {
  readonly condition: Condition;
  readonly body: Body;
}

export interface IfStatement extends Range {
  readonly kind: 'if';
  /** The `if`, then each `else if`. */
  readonly branches: readonly Branch[];
  readonly otherwise: Body | undefined;
}

export interface LoopStatement extends Range, Branch {
  readonly kind: 'while' | 'do';
}

export type Statement = RunStatement | CallStatement | ReturnStatement | IfStatement | LoopStatement;

/** Its range includes the braces. */
export interface Body extends Range {
  readonly statements: readonly Statement[];
}

export interface ScriptDeclaration extends Range {
  readonly kind: 'script';
  readonly name: Name;
  readonly body: Body;
}

export interface PlanBlock extends Range {
  readonly phase: Phase;
  readonly points: readonly Name[];
  readonly body: Body;
}

export interface PlanDeclaration extends Range {
  readonly kind: 'plan';
  readonly key: Literal<string>;
  readonly blocks: readonly PlanBlock[];
}

export type Declaration = ScriptDeclaration | PlanDeclaration;

/** As much of a file as could be read. */
export interface ScriptFile {
  readonly source: Source;
  readonly declarations: readonly Declaration[];
  /** Syntax errors. */
  readonly diagnostics: readonly Diagnostic[];
}
