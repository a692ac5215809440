import { SUBSYSTEMS } from '../gateway/subsystems.ts';
import { checked, Mistake } from './checks.ts';
import type { Sections } from './peer.ts';

/** Checks sections that peers or a test have changed, and fills in their defaults. */
export function withDefaults(sections: Sections, directory: string): Sections {
  const filled: Sections = {};
  for (const { section, schema, startsByDefault, problems } of SUBSYSTEMS) {
    if (sections[section] === undefined && !startsByDefault) continue;
    filled[section] = checked(schema, sections[section], ['gateway', section]);
    const [problem] = problems?.(filled[section] as never, { directory }) ?? [];
    if (problem) throw new Mistake(`${section}: ${problem.message}`, ['gateway', section, ...problem.path]);
  }
  return filled;
}
