import { atMost, none, timed } from '../figures.ts';
import { PARSERS, runMutations } from '../parsers.ts';

export default function ({ isShort }) {
  const count = isShort ? 1000 : 100_000;
  const results = Object.keys(PARSERS).map((name) => ({ name, ...runMutations(name, count) }));
  return [
    ...results.map(({ name, crashes }) => none(`crashes in ${count.toLocaleString('en')} mutations: ${name}`, crashes)),
    timed(atMost('slowest input', Math.max(...results.map(({ slowestMs }) => slowestMs)), 1000, 'ms')),
    atMost('most resident memory', process.resourceUsage().maxRSS / 1024, 1024, 'MB'),
  ];
}
