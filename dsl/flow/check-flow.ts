import type { Analysis } from '../check/analysis.ts';
import type { CheckedBlock, CheckedPlan, CheckedRoutine } from '../check/check-section.ts';
import { listOf, nameOf } from '../check/names.ts';
import type { ProjectReporter } from '../check/project-reporter.ts';
import { formatSelectionKey } from '../selection-key.ts';
import { nearest } from '../text/nearest.ts';
import { Candidates } from './candidates.ts';
import { checkContinuations } from './continuations.ts';
import { ANY_PLAN, Effects } from './effects.ts';
import { SessionWalk } from './session-walk.ts';
import { checkUnsetFields } from './unset-fields.ts';

/** The warnings that come from following sessions through a project without errors. Each holds on every path. */
export function checkFlow(analysis: Analysis, reports: ProjectReporter): void {
  const files = [...analysis.files.values()];
  const blocks = files.flatMap((file) => file.blocks);
  const plans = files.flatMap((file) => file.plans).filter(({ key }) => key.planId !== '');
  const effects = new Effects(analysis);
  const candidates = new Candidates(analysis.plans, effects);

  const selected = new Set<string>();
  for (const routine of new Set(blocks.map((block) => block.routine))) {
    for (const planId of effects.of(routine).selects) selected.add(planId);
  }
  const unselected = selected.has(ANY_PLAN) ? [] : plans.filter(({ key }) => !selected.has(key.planId));
  for (const plan of unselected) reportUnselected(plan, selected, analysis, effects, reports);

  // A plan that nothing selects yet is checked as if it might be selected at any time.
  const writtenOutside = blocks
    .filter(({ plan }) => unselected.length > 0 && (plan.key.planId === '' || selected.has(plan.key.planId)))
    .reduce((written, { routine }) => written | effects.of(routine).writes, effects.filledByEngine);
  const initial = new Map(unselected.map(({ key }) => [key.planId, writtenOutside])).set('', effects.filledByEngine);
  const walk = new SessionWalk(candidates, effects, [...new Set(plans.map(({ key }) => key.planId))], initial);

  checkUnsetFields(analysis, effects, walk, reports);
  checkContinuations(candidates, effects, walk, reports);
  reportUnreached(blocks, walk, reports);
  reportUncalled(analysis, reports);
}

function reportUnselected(
  { key, source, range }: CheckedPlan,
  selected: ReadonlySet<string>,
  { catalogue }: Analysis,
  effects: Effects,
  reports: ProjectReporter,
): void {
  const report = reports.in(source);
  const selectors = catalogue.features.map(nameOf).filter((name) => effects.feature(name).selects.includes(key.planId));
  const meant = selectors.length === 0 && reports.diagnostics.length < 200 ? nearest(key.planId, selected) : undefined;
  let message = `no feature can select the plan ID "${key.planId}"`;
  if (selectors.length > 0) message += `: no plan runs ${listOf(selectors, 'or')}`;
  if (meant) message += `; did you mean "${meant}"?`;
  const fixes = meant ? [report.replace(range, JSON.stringify(formatSelectionKey({ ...key, planId: meant })))] : [];
  report.warning(range, 'unselected-plan', message, ...fixes);
}

function reportUnreached(blocks: readonly CheckedBlock[], walk: SessionWalk, reports: ProjectReporter): void {
  const settled = new Set<CheckedRoutine>([...walk.inputs.keys()].map(({ routine }) => routine));
  for (const { plan, phase, point, range, routine } of blocks) {
    if (settled.has(routine)) continue;
    settled.add(routine);
    const message = `this block can never run: no session has the plan ID "${plan.key.planId}" yet ${phase} ${point.name}`;
    reports.in(plan.source).warning(range, 'unreachable', message);
  }
}

function reportUncalled({ graph }: Analysis, reports: ProjectReporter): void {
  const called = new Set<string>();
  for (const { calls } of graph.calleesFirst) for (const { script } of calls) called.add(script);
  for (const { name, routine } of graph.scripts.values()) {
    if (!called.has(name.text))
      reports.in(routine.source).warning(name, 'unused-script', `nothing calls the script ${name.text}`);
  }
}
