import { slotOf } from '../plan-table.ts';
import type { Point } from '../points.ts';
import type { CallGraph } from './call-graph.ts';
import type { CheckedFile } from './check-file.ts';
import type { CheckedBlock, CheckedRoutine } from './check-section.ts';
import { listOf, type Names, nameOf } from './names.ts';
import type { ProjectReporter } from './project-reporter.ts';

/** The blocks of each key, by slot. The blocks of one key may be spread over several files. */
export type Plans = ReadonlyMap<string, ReadonlyMap<number, CheckedBlock>>;

export function indexPlans(files: readonly CheckedFile[], reports: ProjectReporter): Plans {
  const plans = new Map<string, Map<number, CheckedBlock>>();
  for (const file of files) {
    for (const block of file.blocks) {
      const { plan, point, phase, range } = block;
      const blocks = plans.get(plan.id) ?? new Map<number, CheckedBlock>();
      const slot = slotOf(point, phase);
      const earlier = blocks.get(slot);
      if (!earlier) plans.set(plan.id, blocks.set(slot, block));
      else {
        const place = reports.placeOf(earlier.plan.source, earlier.range);
        const message = `the plan "${plan.id}" already has a block ${phase} ${point.name}, at ${place}`;
        reports.in(plan.source).error(range, 'duplicate-block', message);
      }
    }
  }
  return plans;
}

/** Reports each feature that a plan runs, itself or through a script, at a point where it cannot run. */
export function checkPoints(
  files: readonly CheckedFile[],
  graph: CallGraph,
  names: Names,
  reports: ProjectReporter,
): void {
  const pointsOf = new Map<CheckedRoutine | undefined, Set<Point>>();
  const add = (routine: CheckedRoutine | undefined, point: Point) =>
    pointsOf.set(routine, (pointsOf.get(routine) ?? new Set<Point>()).add(point));
  for (const file of files) for (const { routine, point } of file.blocks) add(routine, point);

  for (const routine of graph.calleesFirst.toReversed()) {
    const points = [...(pointsOf.get(routine) ?? [])];
    for (const call of routine.calls) for (const point of points) add(graph.calleeOf(call), point);
    for (const { feature, name } of routine.runs) {
      const allowed = names.features.find(feature)?.points;
      const wrong = allowed && points.filter((point) => !allowed.includes(point.name));
      if (!allowed || !wrong?.length) continue;
      const family = allowed.filter((point) => point.startsWith(`${wrong[0]?.family}_`));
      const instead = listOf([...new Set([...family, ...allowed])], 'or', 4);
      const message = `${feature} cannot run at ${listOf(wrong.map(nameOf), 'or', 4)}; it runs at ${instead}`;
      reports.in(routine.source).error(name, 'wrong-point', message);
    }
  }
}
