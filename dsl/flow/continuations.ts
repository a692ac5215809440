import type { FeatureInfo } from '../catalogue.ts';
import type { CheckedBlock } from '../check/check-section.ts';
import { listOf, nameOf } from '../check/names.ts';
import type { ProjectReporter } from '../check/project-reporter.ts';
import { type Family, POINTS, type Point, type PointRole } from '../points.ts';
import type { Candidates } from './candidates.ts';
import type { Effects } from './effects.ts';
import { type SessionWalk, slotsOf } from './session-walk.ts';

interface Arrival {
  readonly points: readonly Point[];
  readonly slots: readonly number[];
  /** Some plan or other runs the feature there. */
  readonly isServed: boolean;
}

/** Warns of each feature that talks on a leg and is not run again where its reply or timer arrives. */
export function checkContinuations(
  candidates: Candidates,
  effects: Effects,
  walk: SessionWalk,
  reports: ProjectReporter,
): void {
  const runs = (blocks: readonly CheckedBlock[], feature: FeatureInfo) =>
    blocks.some(({ routine }) => effects.of(routine).continuing.has(feature));

  const arrivals = new Map<string, Arrival>();
  function arrivalOf(feature: FeatureInfo, family: Family, role: PointRole): Arrival {
    const id = `${feature.name} ${family} ${role}`;
    let arrival = arrivals.get(id);
    if (!arrival) {
      const points = POINTS.filter(
        (point) =>
          point.role === role && (point.family ?? family) === family && (feature.points?.includes(point.name) ?? true),
      );
      const slots = slotsOf(points);
      arrival = { points, slots, isServed: slots.some((slot) => runs(candidates.allAt(slot), feature)) };
      arrivals.set(id, arrival);
    }
    return arrival;
  }

  const reported = new Set<unknown>();
  for (const block of [...walk.inputs.keys()].sort((a, b) => a.point.index - b.point.index)) {
    const { plan, point } = block;
    const { family } = point;
    if (!family) continue;
    for (const [feature, { routine, step }] of effects.of(block.routine).continuing) {
      // In an answered call, this may only be carrying on what was started before the answer.
      if (family === 'SipMidSession' && feature.continuesAt.includes(point.role)) continue;
      const { planId } = plan.key;
      const staysInPlan = planId !== '' && !walk.mayLeavePlanAfter(block);
      const missing = feature.continuesAt
        .map((role) => arrivalOf(feature, family, role))
        .filter(({ points, slots, isServed }) => {
          if (points.length === 0) return false;
          return staysInPlan ? !slots.some((slot) => runs(candidates.at(slot, planId).blocks, feature)) : !isServed;
        });
      const mistake = `${feature.name} ${family} ${plan.id}`;
      if (missing.length === 0 || reported.has(mistake)) continue;
      reported.add(mistake);
      if (reported.has(step)) continue;
      reported.add(step);
      const where = listOf(
        missing.map(({ points }) => listOf(points.map(nameOf), 'or', 2)),
        'and',
      );
      const message = `${feature.name} waits for a reply or a timer, but the plan "${plan.id}" does not run it again at ${where}`;
      reports.in(routine.source).warning(step.name, 'not-continued', message);
    }
  }
}
