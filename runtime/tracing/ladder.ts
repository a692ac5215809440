import { printable } from '../cli/colour.ts';
import type { PeerMessage } from '../lab/peer-message.ts';

export type Rung =
  | { readonly atMs: number; readonly party: string; readonly toGateway: boolean; readonly label: string }
  | { readonly atMs: number; readonly note: string };

const GATEWAY = 'gateway';
const MAX_LABEL = 44;
const MIN_GAP = 14;
const TIME_WIDTH = 10;

/** Draws the first party left of the gateway and the others right of it. Notes stand right of the gateway's line. */
export function drawLadder(rungs: readonly Rung[]): string[] {
  const arrows = rungs.filter((rung) => 'party' in rung);
  const [first, ...others] = new Set(arrows.map(({ party }) => party));
  const parties = first === undefined ? [] : [first, ...others];
  const columns = new Map<string, number>();
  const room = (party: string) =>
    Math.max(...arrows.filter((arrow) => arrow.party === party).map(({ label }) => shorten(label).length + 7));
  const gateway = first === undefined ? 0 : Math.max(MIN_GAP, first.length + 2, room(first));
  let last = { column: gateway, name: GATEWAY };
  for (const party of parties) {
    if (party !== first) {
      last = {
        column: Math.max(last.column + Math.max(MIN_GAP, last.name.length + 2), gateway + room(party)),
        name: party,
      };
    }
    columns.set(party, party === first ? 0 : last.column);
  }

  const place = (line: string, column: number, text: string) =>
    line.padEnd(column).slice(0, column) + text + line.slice(column + text.length);
  const heading = [...columns].reduce(
    (line, [name, at]) => place(line, at, printable(name)),
    place('', gateway, GATEWAY),
  );
  const rails = [...columns.values(), gateway].reduce((line, at) => place(line, at, '│'), '');
  const draw = (rung: Rung) => {
    if ('note' in rung) return `${rails.slice(0, gateway + 1)} ${printable(rung.note)}`;
    const column = columns.get(rung.party) ?? 0;
    const pointsRight = column < gateway === rung.toGateway;
    const shaft = `─ ${shorten(rung.label)} `.padEnd(Math.abs(gateway - column) - 2, '─');
    return place(rails, Math.min(column, gateway) + 1, pointsRight ? `${shaft}▶` : `◀${shaft}`);
  };
  const time = ({ atMs }: Rung, index: number) =>
    (Math.round(atMs) === Math.round(rungs[index - 1]?.atMs ?? -1) ? '' : `${(atMs / 1000).toFixed(3)}s`).padStart(
      TIME_WIDTH - 2,
    );
  return [' '.repeat(TIME_WIDTH) + heading, ...rungs.map((rung, index) => `${time(rung, index)}  ${draw(rung)}`)];
}

export function rungOf({ atMs, peer, action, summary }: PeerMessage): Rung {
  return { atMs, party: peer, toGateway: action === 'sent', label: summary };
}

function shorten(label: string): string {
  return printable(label.length > MAX_LABEL ? `${label.slice(0, MAX_LABEL - 1)}…` : label);
}
