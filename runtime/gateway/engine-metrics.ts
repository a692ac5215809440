import type { Engine } from '../engine/engine.ts';
import type { Metric, Sample } from './metrics.ts';

interface PlanTotals {
  readonly labels: { sessionType: string; plan: string };
  ended: number;
  failed: number;
}

export function engineMetrics(engine: Engine): Metric[] {
  const totals = new Map<string, Map<string, PlanTotals>>();
  engine.listeners.push({
    sessionEnded({ key: { sessionType, planId }, failure }) {
      let plans = totals.get(sessionType);
      if (!plans) {
        plans = new Map();
        totals.set(sessionType, plans);
      }
      let plan = plans.get(planId);
      if (!plan) {
        plan = { labels: { sessionType, plan: planId }, ended: 0, failed: 0 };
        plans.set(planId, plan);
      }
      plan.ended++;
      if (failure !== undefined) plan.failed++;
    },
  });
  const byPlan = (total: 'ended' | 'failed') => (): Sample[] =>
    [...totals.values()].flatMap((plans) => [...plans.values()].map((plan) => [plan.labels, plan[total]] as const));

  return [
    { name: 'sessions_active', type: 'gauge', help: 'Sessions in progress.', read: () => engine.sessions.size },
    { name: 'sessions_total', type: 'counter', help: 'Sessions that have ended.', read: byPlan('ended') },
    {
      name: 'sessions_failed_total',
      type: 'counter',
      help: 'Sessions that a critical failure ended.',
      read: byPlan('failed'),
    },
    {
      name: 'feature_events_total',
      type: 'counter',
      help: "Each feature's counters.",
      read: () =>
        [...engine.counters].flatMap(([feature, counters]) =>
          Object.entries(counters).map(([counter, { value }]) => [{ feature, counter }, value] as const),
        ),
    },
  ];
}
