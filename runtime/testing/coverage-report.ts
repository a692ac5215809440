import { percentOf, type Share, sharesOf } from './coverage.ts';
import type { SiteCoverage } from './results.ts';

function byFile(sites: readonly SiteCoverage[]): [string, SiteCoverage[]][] {
  const files = [...new Set(sites.map(({ location }) => location.file))].sort();
  const inOrder = sites.toSorted((one, other) => one.location.line - other.location.line);
  return files.map((file) => [file, inOrder.filter(({ location }) => location.file === file)]);
}

export function coverageTable(sites: readonly SiteCoverage[]): string[] {
  const cell = (share: Share) => `${percentOf(share).toFixed(1).padStart(5)}% ${share.covered}/${share.total}`;
  const row = (name: string, its: readonly SiteCoverage[], missed: string[]) => {
    const { statements, branches } = sharesOf(its);
    return [name, cell(statements), cell(branches), missed.join(', ')];
  };
  const rows = [
    ['script', 'statements', 'branches', 'not covered'],
    ...byFile(sites).map(([file, its]) => row(file, its, [...new Set(its.flatMap(gapAt))])),
    row('all', sites, []),
  ];
  const width = (column: number) => Math.max(...rows.map((cells) => cells[column]?.length ?? 0));
  return rows.map((cells) =>
    cells
      .map((text, column) => text.padEnd(width(column)))
      .join('   ')
      .trimEnd(),
  );
}

function gapAt({ location: { line }, hits, branches }: SiteCoverage): string[] {
  if (hits === 0) return [String(line)];
  return branches?.includes(0) ? [`${line} (never ${branches[0] === 0})`] : [];
}

/** The tracefile format of lcov's geninfo. `pathOf` gives each script's path as the reader should see it. */
export function lcov(sites: readonly SiteCoverage[], pathOf: (file: string) => string): string {
  const records = byFile(sites).flatMap(([file, its]) => {
    // A line counts as run only if every statement on it has.
    const lines = new Map<number, number>();
    for (const { location, hits } of its) lines.set(location.line, Math.min(hits, lines.get(location.line) ?? hits));
    const { branches } = sharesOf(its);
    return [
      `SF:${pathOf(file)}`,
      ...its.flatMap(({ location, hits, branches = [] }, block) =>
        branches.map((taken, branch) => `BRDA:${location.line},${block},${branch},${hits ? taken : '-'}`),
      ),
      `BRF:${branches.total}`,
      `BRH:${branches.covered}`,
      ...[...lines].map(([line, hits]) => `DA:${line},${hits}`),
      `LF:${lines.size}`,
      `LH:${[...lines.values()].filter(Boolean).length}`,
      'end_of_record',
    ];
  });
  return records.map((line) => `${line}\n`).join('');
}
