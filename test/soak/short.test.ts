import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { CASSANDRA_NEEDS } from '../support/cassandra.ts';
import { Program, SIGNALBOX } from '../support/namespace.ts';
import { testWith } from '../support/system-tools.ts';

const [node, ...fromSource] = SIGNALBOX.slice(0, -1);
const RUN = fileURLToPath(new URL('run.ts', import.meta.url));
const NEEDS = { faults: CASSANDRA_NEEDS, canary: [], overload: ['taskset'], endurance: [] };

for (const [scenario, needs] of Object.entries(NEEDS)) {
  testWith('network namespaces', 'setpriv', ...needs)(
    `the short soak meets its targets: ${scenario}`,
    async () => {
      const soak = new Program(spawn(node, [...fromSource, RUN, '--short', scenario]));
      expect(await soak.exited, soak.output).toBe(0);
      expect(soak.output).toContain(`| ${scenario} |`);
    },
    450_000,
  );
}
