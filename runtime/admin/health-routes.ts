import { liveMetrics } from '../project/live/live-metrics.ts';
import { prometheusRenderer } from './prometheus.ts';
import type { AdminRoutes } from './route.ts';

export const healthRoutes: AdminRoutes = ({ gateway, live }) => {
  const renderMetrics = prometheusRenderer(() => [...gateway.metrics, ...liveMetrics(live)]);
  return [
    {
      method: 'GET',
      path: '/healthz',
      summary: 'Whether the process is alive.',
      access: 'public',
      handle: () => ({ status: 'ok' }),
    },
    {
      method: 'GET',
      path: '/readyz',
      summary: 'Whether the gateway should be sent traffic.',
      access: 'public',
      failures: { 503: 'It is draining, or a link or the store is down; `reasons` says which.' },
      handle({ reply }) {
        const reasons = gateway.unready();
        if (reasons.length === 0) return { status: 'ready' };
        reply.code(503);
        return { error: 'not ready', reasons };
      },
    },
    {
      method: 'GET',
      path: '/metrics',
      summary: "Metrics, in Prometheus's text format.",
      access: 'read',
      handle({ reply }) {
        reply.type('text/plain; version=0.0.4; charset=utf-8');
        return renderMetrics();
      },
    },
  ];
};
