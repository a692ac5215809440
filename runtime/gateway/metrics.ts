export type Sample = readonly [labels: Readonly<Record<string, string>>, value: number];

/** A figure that is read when it is scraped, so that counting costs a hot path no more than `count++`. */
export interface Metric {
  /** The Prometheus name, without the `signalbox_` prefix. */
  readonly name: string;
  readonly type: 'counter' | 'gauge';
  readonly help: string;
  read(): number | Iterable<Sample>;
}

export function samplesOf(label: string, counts: Iterable<readonly [string, number]>): Sample[] {
  return Array.from(counts, ([value, count]) => [{ [label]: value }, count]);
}
