import type { CheckedBlock } from '../check/check-section.ts';
import { FALLBACK_SLOTS, slotOf } from '../plan-table.ts';
import { FAMILIES, type Family, PHASES, POINTS, type Point } from '../points.ts';
import type { Candidates, Choice } from './candidates.ts';
import { ANY_PLAN, type Effects, type FieldSet } from './effects.ts';

/** For each plan ID that a session may have by now, the fields that may have been written. */
type States = Map<string, FieldSet>;

/** The slots of some points, with those that serve in their place. */
export function slotsOf(points: readonly Point[]): number[] {
  const slots = points.flatMap((point) => PHASES.map((phase) => slotOf(point, phase)));
  return [...slots, ...slots.flatMap((slot) => FALLBACK_SLOTS.get(slot) ?? [])];
}

/**
 * Follows every session that there could be through its points and phases. Set-up and the end pass each point once
 * and in order; between them, events come in any order and any number.
 */
export class SessionWalk {
  /** For each block that a session can reach, the fields that may have been written before it. */
  readonly inputs = new Map<CheckedBlock, FieldSet>();
  /** For each plan ID, the last set-up slot at which a session may leave it; infinite if it may do so later. */
  private readonly exits = new Map<Family, Map<string, number>>();
  private readonly choiceInputs = new Map<Choice, FieldSet>();

  /** `planIds` are those that have blocks. Sessions start in the states `initial`. */
  constructor(
    private readonly candidates: Candidates,
    private readonly effects: Effects,
    private readonly planIds: readonly string[],
    initial: ReadonlyMap<string, FieldSet>,
  ) {
    for (const family of FAMILIES) if (family !== 'SipMidSession') this.follow(family, new Map(initial));
    for (const [{ blocks }, written] of this.choiceInputs) for (const block of blocks) add(this.inputs, block, written);
  }

  /** Whether a session may have another plan ID at some time after it has run `block`. */
  mayLeavePlanAfter({ plan, point, phase }: CheckedBlock): boolean {
    const exit = this.exits
      .get(point.family === 'SipMidSession' ? 'SipAccess' : (point.family as Family))
      ?.get(plan.key.planId);
    return exit !== undefined && exit >= slotOf(point, phase);
  }

  private follow(family: Family, states: States): void {
    const slotsWhere = (test: (point: Point) => boolean) =>
      slotsOf(POINTS.filter(test)).filter((slot) => this.candidates.has(slot));
    const stages: Family[] = family === 'SipAccess' ? [family, 'SipMidSession'] : [family];
    if (family !== 'SipAccess' && slotsWhere((point) => point.family === family).length === 0) return;
    const exits = new Map<string, number>();
    this.exits.set(family, exits);

    for (const slot of slotsWhere((point) => point.family === family && point.role === 'setup')) {
      this.pass(slot, states, (planId) => exits.set(planId, slot));
    }
    for (const stage of stages) {
      const slots = slotsWhere(({ family = stage, role }) => family === stage && role !== 'setup' && role !== 'end');
      const leave = (planId: string) => exits.set(planId, Number.POSITIVE_INFINITY);
      for (let grew = true; grew; ) grew = slots.map((slot) => this.pass(slot, states, leave)).includes(true);
    }
    for (const slot of slotsWhere(({ role }) => role === 'end')) this.pass(slot, states, () => {});
  }

  /** Takes every state through one slot. True if that made anything newly possible. */
  private pass(slot: number, states: States, leave: (planId: string) => void): boolean {
    let grew = false;
    const selecting = new Map<CheckedBlock, FieldSet>();
    for (const [planId, written] of states) {
      const choice = this.candidates.at(slot, planId);
      add(this.choiceInputs, choice, written);
      if (add(states, planId, choice.writes)) grew = true;
      for (const block of choice.selecting) {
        add(selecting, block, written);
        const { selects } = this.effects.of(block.routine);
        if (selects.size > 1 || !selects.has(planId)) leave(planId);
      }
    }
    for (const [{ routine }, written] of selecting) {
      const { selects, writes } = this.effects.of(routine);
      for (const planId of selects.has(ANY_PLAN) ? ['', ...this.planIds] : selects) {
        if (add(states, planId, written | writes)) grew = true;
      }
    }
    return grew;
  }
}

/** True if the key or any of the fields is new. */
export function add<Key>(sets: Map<Key, FieldSet>, key: Key, fields: FieldSet): boolean {
  const before = sets.get(key);
  const after = (before ?? 0n) | fields;
  if (after !== before) sets.set(key, after);
  return after !== before;
}
