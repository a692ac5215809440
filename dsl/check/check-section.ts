import type { Diagnostic } from '../diagnostic.ts';
import { type Phase, POINTS, type Point } from '../points.ts';
import { formatSelectionKey, KEY_PARTS, parseSelectionKey, type SelectionKey } from '../selection-key.ts';
import type { Body, Condition, Name, PlanDeclaration, ScriptFile, Statement } from '../syntax/ast.ts';
import { Reporter } from '../syntax/reporter.ts';
import type { Range, Source } from '../syntax/source.ts';
import { ConditionChecker } from './conditions.ts';
import { checkControlFlow } from './control-flow.ts';
import { type Names, nameOf, quotedName, reportUnknown } from './names.ts';
import { ParameterChecker } from './parameters.ts';
import { findPoint } from './point-names.ts';
import type { CallStep, Guard, Routine, RunStep, Step } from './routine.ts';

export interface CheckedRoutine extends Routine {
  readonly source: Source;
  readonly siteCount: number;
  /** Every one in it, however deep. */
  readonly runs: readonly RunStep[];
  readonly calls: readonly CallStep[];
}

export interface CheckedScript {
  readonly name: Name;
  readonly routine: CheckedRoutine;
}

/** What a plan binds to one phase of one point. `at A, B { }` makes two, which share a routine. */
export interface CheckedBlock {
  readonly plan: CheckedPlan;
  readonly point: Point;
  readonly phase: Phase;
  /** The name of the point. */
  readonly range: Range;
  readonly routine: CheckedRoutine;
}

export interface CheckedPlan {
  readonly key: SelectionKey;
  /** The key with all its colons. */
  readonly id: string;
  readonly source: Source;
  readonly range: Range;
}

export interface Checked {
  readonly routines: readonly CheckedRoutine[];
  readonly scripts: readonly CheckedScript[];
  readonly plans: readonly CheckedPlan[];
  readonly blocks: readonly CheckedBlock[];
  /** Syntax errors too. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface CheckedSection extends Checked {
  readonly syntax: ScriptFile;
}

export function checkSection(syntax: ScriptFile, names: Names): CheckedSection {
  const checker = new SectionChecker(syntax.source, names);
  const scripts: CheckedScript[] = [];
  for (const declaration of syntax.declarations) {
    if (declaration.kind === 'plan') checker.plan(declaration);
    else scripts.push({ name: declaration.name, routine: checker.routine(declaration.body) });
  }
  const { routines, plans, blocks, report } = checker;
  if (syntax.diagnostics.length === 0) for (const routine of routines) checkControlFlow(routine.steps, report);
  // What the parser made of a line with a syntax error is a guess.
  const broken = new Set(syntax.diagnostics.map(({ line }) => line));
  const diagnostics = [...syntax.diagnostics, ...report.diagnostics.filter(({ line }) => !broken.has(line))];
  return { syntax, routines, scripts, plans, blocks, diagnostics };
}

class SectionChecker {
  readonly report: Reporter;
  readonly routines: CheckedRoutine[] = [];
  readonly plans: CheckedPlan[] = [];
  readonly blocks: CheckedBlock[] = [];
  private readonly conditions: ConditionChecker;
  private readonly parameters: ParameterChecker;
  private sites = 0;
  private runs: RunStep[] = [];
  private calls: CallStep[] = [];

  constructor(
    private readonly source: Source,
    private readonly names: Names,
  ) {
    this.report = new Reporter(source);
    this.conditions = new ConditionChecker(names, this.report);
    this.parameters = new ParameterChecker(names, this.report);
  }

  plan(declaration: PlanDeclaration): void {
    const key = this.key(declaration);
    const plan = key && { key, id: formatSelectionKey(key), source: this.source, range: declaration.key };
    if (plan) this.plans.push(plan);
    for (const { phase, points, body } of declaration.blocks) {
      const routine = this.routine(body);
      for (const name of points) {
        const point = findPoint(name.text) ?? reportUnknown(this.report, 'point', name, POINTS.map(nameOf));
        if (plan && point) this.blocks.push({ plan, point, phase, range: name, routine });
      }
    }
  }

  routine(body: Body): CheckedRoutine {
    this.sites = 0;
    this.runs = [];
    this.calls = [];
    const steps = this.steps(body);
    const { source, sites, runs, calls } = this;
    const routine = { file: source.file, source, steps, siteCount: sites, runs, calls };
    this.routines.push(routine);
    return routine;
  }

  private key({ key: literal }: PlanDeclaration): SelectionKey | undefined {
    const key = parseSelectionKey(literal.value);
    if (!key) return this.report.error(literal, 'invalid-key', `a key has at most five fields: ${KEY_PARTS.join(':')}`);
    const tidy = literal.value.replace(/\s*(^|:|$)\s*(?:\*\s*(?=:|$))?/g, '$1');
    if (tidy !== literal.value) {
      const message = 'spaces and "*" in a key stand for themselves; an empty field matches anything';
      this.report.warning(literal, 'suspicious-key', message, this.report.replace(quotedName(literal, tidy), tidy));
    }
    return key;
  }

  private steps({ statements }: Body): Step[] {
    return statements.map((statement) => this.step(statement));
  }

  private step(statement: Statement): Step {
    const { start, end } = statement;
    const site = this.sites++;
    switch (statement.kind) {
      case 'run':
      case 'runcritical': {
        const info = this.names.features.resolve(statement.feature, this.report);
        const { parameters, uses } = info ? this.parameters.check(statement, info) : { parameters: {}, uses: [] };
        const name = statement.feature;
        const step = {
          kind: statement.kind,
          site,
          start,
          end,
          feature: info?.name ?? name.text,
          name,
          parameters,
          uses,
        };
        this.runs.push(step);
        return step;
      }
      case 'call': {
        const step = { kind: statement.kind, site, start, end, script: statement.script.text, name: statement.script };
        this.calls.push(step);
        return step;
      }
      case 'return':
        return { kind: 'return', site, start, end };
      case 'if': {
        const branches = statement.branches.map(({ condition, body }) => ({
          guard: this.guard(condition),
          steps: this.steps(body),
        }));
        return {
          kind: 'if',
          site,
          start,
          end,
          branches,
          otherwise: statement.otherwise ? this.steps(statement.otherwise) : [],
        };
      }
      case 'while':
        return {
          kind: 'while',
          site,
          start,
          end,
          guard: this.guard(statement.condition),
          steps: this.steps(statement.body),
        };
      case 'do':
        return {
          kind: 'do',
          site,
          start,
          end,
          steps: this.steps(statement.body),
          guard: this.guard(statement.condition),
        };
    }
  }

  private guard(condition: Condition): Guard {
    const { start, end } = condition;
    // Of a condition with an error nothing is known, not even that it is like another. It is never compiled.
    const test = this.conditions.check(condition) ?? { kind: 'predicate', name: `(error at ${start})` };
    return { site: this.sites++, start, end, test };
  }
}
