import { FAMILIES, PHASES, type Phase, POINTS, type Point } from './points.ts';
import { KEY_PARTS, type SelectionKey } from './selection-key.ts';

export const SLOT_COUNT = POINTS.length * PHASES.length;

/** Where the block of a point and phase is kept in `Scope.blocks`. */
export function slotOf(point: Point, phase: Phase): number {
  return point.index * PHASES.length + PHASES.indexOf(phase);
}

export function pointAt(slot: number): Point {
  return POINTS[Math.floor(slot / PHASES.length)] as Point;
}

export function phaseAt(slot: number): Phase {
  return PHASES[slot % PHASES.length] as Phase;
}

const NON_CALL_FAMILIES = FAMILIES.filter((family) => family !== 'SipAccess' && family !== 'SipMidSession');

/** For a timer or charging slot of a non-call family: the slot of `SipAccess_` that serves while it is empty. */
export const FALLBACK_SLOTS: ReadonlyMap<number, number> = new Map(
  POINTS.flatMap((point) => {
    const { name, family, role } = point;
    if (!NON_CALL_FAMILIES.some((other) => other === family) || (role !== 'timer' && role !== 'charging')) return [];
    const shared = POINTS.find((other) => other.name === name.replace(`${family}`, 'SipAccess')) as Point;
    return PHASES.map((phase) => [slotOf(point, phase), slotOf(shared, phase)] as const);
  }),
);

/** One bit for each field that the key names, the rightmost field highest: of two matching keys, the greater wins. */
export function specificityOf(key: SelectionKey): number {
  return KEY_PARTS.reduce((bits, part, index) => (key[part] ? bits | (1 << index) : bits), 0);
}

/** The text of every key that matches `key`, from the most specific to the least. */
export function keysMatching(key: SelectionKey): string[] {
  const named = specificityOf(key);
  const keys: string[] = [];
  for (let bits = named; bits >= 0; bits--) {
    if ((bits & named) === bits)
      keys.push(KEY_PARTS.map((part, index) => (bits & (1 << index) ? key[part] : '')).join(':'));
  }
  return keys;
}
