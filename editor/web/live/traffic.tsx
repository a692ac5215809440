import { useRef } from 'preact/hooks';
import type { TrafficResponse } from '../../../runtime/admin/editor-wire.ts';
import { showFeature } from '../catalogue/feature-catalogue.tsx';
import { showPlan } from '../plan/plan-view.tsx';
import { api } from '../state/api.ts';
import { useLoaded } from '../ui/hooks.ts';

const POLL_MS = 1000;
const SAMPLES = 60;

const number = (value: number) => value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 1 : 0 });
const total = ({ plans }: TrafficResponse, name: 'ended' | 'failed') =>
  plans.reduce((sum, plan) => sum + plan[name], 0);

/** Sessions a second between each sample and the next. Counters start again when the gateway does. */
function ratesOf(samples: readonly TrafficResponse[]): number[] {
  return samples.slice(1).map((sample, index) => {
    const before = samples[index] ?? sample;
    return Math.max(0, (1000 * (total(sample, 'ended') - total(before, 'ended'))) / (sample.time - before.time || 1));
  });
}

export function Traffic() {
  const samples = useRef<TrafficResponse[]>([]);
  const sample = async () => {
    samples.current = [...samples.current.slice(-SAMPLES), await api<TrafficResponse>('traffic')];
    return samples.current;
  };
  const history = useLoaded(sample, [], POLL_MS).value.value ?? [];
  const latest = history.at(-1);
  if (!latest) return null;
  const rates = ratesOf(history);
  const planRows = latest.plans.map(({ sessionType, plan, ended, failed }): Row => {
    const key = `::${sessionType}:${plan}:`;
    return { name: key, runs: ended, failed, open: () => showPlan(key) };
  });
  const featureRows = latest.features.map(({ name, counters }): Row => {
    const { Started = 0, FailedToStart = 0, FailedDuringExecution = 0, TimedOut = 0 } = counters;
    const title = Object.entries(counters)
      .flatMap(([counter, value]) => (value ? `${counter}: ${value}` : []))
      .join('\n');
    return {
      name,
      title,
      runs: Started,
      failed: FailedToStart + FailedDuringExecution + TimedOut,
      open: () => showFeature(name),
    };
  });
  return (
    <div class="scroll traffic">
      <dl class="figures">
        <Figure label="Sessions a second" value={rates.at(-1) ?? 0} />
        <Figure label="In progress" value={latest.activeSessions} />
        <Figure label="Failed" value={total(latest, 'failed')} tone="error" />
      </dl>
      <Sparkline values={rates} />
      <Table heading="Plan" unit="Sessions" rows={planRows} />
      <Table heading="Feature" unit="Runs" rows={featureRows} />
    </div>
  );
}

function Figure({ label, value, tone }: { label: string; value: number; tone?: string }) {
  return (
    <div>
      <dt class="muted">{label}</dt>
      <dd class={value > 0 ? tone : undefined}>{number(value)}</dd>
    </div>
  );
}

function Sparkline({ values }: { values: readonly number[] }) {
  const top = Math.max(1, ...values);
  const padded = [...Array<number>(SAMPLES - values.length).fill(0), ...values];
  const points = padded.map((value, index) => `${index},${(0.97 - (0.9 * value) / top).toFixed(3)}`).join(' ');
  return (
    <svg class="sparkline" viewBox={`0 0 ${SAMPLES - 1} 1`} preserveAspectRatio="none">
      <title>Sessions a second, over the last minute</title>
      <polygon points={`0,1 ${points} ${SAMPLES - 1},1`} />
      <polyline points={points} />
    </svg>
  );
}

interface Row {
  readonly name: string;
  readonly title?: string;
  readonly runs: number;
  readonly failed: number;
  open(): void;
}

function Table({ heading, unit, rows }: { heading: string; unit: string; rows: readonly Row[] }) {
  return (
    <table aria-label={`Traffic by ${heading.toLowerCase()}`}>
      <thead>
        <tr class="caption">
          <th>{heading}</th>
          <th>{unit}</th>
          <th>Failed</th>
        </tr>
      </thead>
      <tbody>
        {rows
          .toSorted((a, b) => b.failed - a.failed || b.runs - a.runs)
          .map(({ name, title, runs, failed, open }) => (
            <tr key={name} title={title ? `${name}\n${title}` : name}>
              <td>
                <button type="button" class="link clip" onClick={open}>
                  <code>{name}</code>
                </button>
              </td>
              <td>{number(runs)}</td>
              <td class={failed > 0 ? 'error' : 'muted'}>{number(failed)}</td>
            </tr>
          ))}
        {rows.length === 0 && (
          <tr>
            <td class="muted">None yet</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
