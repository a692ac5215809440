import type { Gateway } from '../gateway/gateway.ts';
import type { Sample } from '../gateway/metrics.ts';
import type { TrafficResponse } from './editor-wire.ts';
import type { AdminRoutes } from './route.ts';

export const trafficRoutes: AdminRoutes = ({ gateway }) => [
  {
    method: 'GET',
    path: '/api/traffic',
    summary: 'Sessions and failures by plan, and the counters of each feature that has run, since the start.',
    access: 'read',
    handle: () => trafficOf(gateway),
  },
];

function trafficOf({ engine, host, metrics }: Gateway): TrafficResponse {
  const samples = (name: string) => [
    ...((metrics.find((metric) => metric.name === name)?.read() ?? []) as Iterable<Sample>),
  ];
  const failures = new Map(samples('sessions_failed_total').map(([labels, value]) => [JSON.stringify(labels), value]));
  return {
    time: host.clock.now(),
    activeSessions: engine.sessions.size,
    plans: samples('sessions_total').map(([labels, ended]) => ({
      sessionType: labels.sessionType ?? '',
      plan: labels.plan ?? '',
      ended,
      failed: failures.get(JSON.stringify(labels)) ?? 0,
    })),
    features: [...engine.counters]
      .map(([name, tallies]) => ({
        name,
        counters: Object.fromEntries(Object.entries(tallies).map(([counter, { value }]) => [counter, value])),
      }))
      .filter(({ counters }) => Object.values(counters).some(Boolean)),
  };
}
