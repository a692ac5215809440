import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import type { Metric } from '../gateway/metrics.ts';

let processMetrics: Registry | undefined;

/** Gives a function that renders the metrics, with those of the Node process, in Prometheus's text format. */
export function prometheusRenderer(metrics: () => readonly Metric[]): () => Promise<string> {
  if (!processMetrics) {
    processMetrics = new Registry();
    collectDefaultMetrics({ register: processMetrics });
  }
  const ofProcess = processMetrics;
  return () => {
    const registry = Registry.merge([ofProcess]);
    // Two subsystems may report under one name, with different labels.
    const all = metrics();
    for (const name of new Set(all.map((metric) => metric.name)))
      register(
        all.filter((metric) => metric.name === name),
        registry,
      );
    return registry.metrics();
  };
}

function register(parts: readonly Metric[], registry: Registry): void {
  const { name, type, help } = parts[0] as Metric;
  const samples = parts.flatMap((part) => {
    const value = part.read();
    return typeof value === 'number' ? [[{}, value] as const] : [...value];
  });
  const labelNames = [...new Set(samples.flatMap(([labels]) => Object.keys(labels)))];
  const options = { name: `signalbox_${name}`, help, labelNames, registers: [registry] };
  const metric = type === 'counter' ? new Counter(options) : new Gauge(options);
  if (samples.length === 0) metric.remove({});
  for (const [labels, value] of samples) metric.inc(labels, value);
}
