import { computed, effect } from '@preact/signals';
import type { Location } from '../../../dsl/program.ts';
import type { SiteCoverage } from '../../../runtime/testing/results.ts';
import { modelOf, rangeOf } from '../monaco/models.ts';
import type { editor } from '../monaco/monaco.ts';
import { files } from '../state/draft.ts';
import { tool } from '../state/navigation.ts';
import { count } from '../ui/format.ts';
import { currentStep, shownResult, trial } from './trial.ts';

type Mark = readonly [Location, editor.IModelDecorationOptions];

const firstLineOf = (location: Location) => ({ ...location, endLine: location.line, endColumn: location.column });

/** The least covered site of a line decides its colour. */
function coverageMarks(sites: readonly SiteCoverage[]): Mark[] {
  const grade = ({ hits, branches }: SiteCoverage) => (hits === 0 ? 0 : branches?.includes(0) ? 1 : 2);
  const worstLast = sites.toSorted((a, b) => grade(b) - grade(a) || Number(!!a.branches) - Number(!!b.branches));
  const byLine = new Map(worstLast.map((site) => [`${site.location.line} ${site.location.file}`, site]));
  return [...byLine.values()].map((site) => {
    const { hits, branches } = site;
    const ran = branches
      ? `True ${count(branches[0], 'time')}, false ${count(branches[1], 'time')}`
      : `Ran ${count(hits, 'time')}`;
    return [
      firstLineOf(site.location),
      {
        linesDecorationsClassName: `coverage ${['missed', 'partial', 'covered'][grade(site)]}`,
        linesDecorationsTooltip: hits === 0 ? 'No test ran this' : ran,
      },
    ];
  });
}

const marks = computed((): Mark[] => {
  const coverage = trial.value?.mode === 'Tests' ? coverageMarks(trial.value.coverage) : [];
  if (tool.value !== 'Try it') return coverage;
  const steps = shownResult.value?.traces.flatMap((trace) => trace.steps) ?? [];
  const ran = new Map(
    steps.flatMap((step) =>
      'location' in step ? [[`${step.location.line} ${step.location.file}`, step.location]] : [],
    ),
  );
  const wholeLine = (location: Location, className: string): Mark => [
    firstLineOf(location),
    { isWholeLine: true, className },
  ];
  return [
    ...coverage,
    ...[...ran.values()].map((location) => wholeLine(location, 'line-ran')),
    ...(currentStep.value ? [wholeLine(currentStep.value, 'line-current')] : []),
  ];
});

/** A file that was edited after the run loses its marks, since they would no longer be true. */
export function showTrialInEditor(): void {
  const unchanged = computed(() => {
    const tried = [...(trial.value?.files ?? [])];
    return tried.flatMap(([path, text]) => (files.value.get(path) === text ? path : [])).join('\n');
  });
  effect(() => {
    const shown = unchanged.value.split('\n').map((path) => {
      const own = marks.value.filter(([{ file }]) => file === path);
      const model = modelOf(path);
      return {
        model,
        ids: model?.deltaDecorations(
          [],
          own.map(([location, options]) => ({ range: rangeOf(location), options })),
        ),
      };
    });
    // Monaco allows no change of decorations while it is announcing an edit.
    return () =>
      queueMicrotask(() => {
        for (const { model, ids = [] } of shown) if (model && !model.isDisposed()) model.deltaDecorations(ids, []);
      });
  });
}
