import type { CheckedBlock } from '../check/check-section.ts';
import type { Plans } from '../check/plans.ts';
import { specificityOf } from '../plan-table.ts';
import { KEY_PARTS } from '../selection-key.ts';
import type { Effects, FieldSet } from './effects.ts';

/** The blocks of one point and phase, of which one may run, and what they may do. */
export interface Choice {
  readonly blocks: readonly CheckedBlock[];
  readonly writes: FieldSet;
  /** Those that may select a plan. */
  readonly selecting: readonly CheckedBlock[];
}

/**
 * Which blocks may run under a plan ID. Features declare the plan IDs that they select, but may set the other fields
 * of the key to anything at any time, so every value of those counts as possible.
 */
export class Candidates {
  private readonly bySlot = new Map<number, Map<string, CheckedBlock[]>>();
  private readonly choices = new Map<readonly CheckedBlock[] | undefined, Choice>();

  constructor(
    plans: Plans,
    private readonly effects: Effects,
  ) {
    for (const blocks of plans.values()) {
      for (const [slot, block] of blocks) {
        const byPlanId = this.bySlot.get(slot) ?? new Map<string, CheckedBlock[]>();
        const { planId } = block.plan.key;
        if (!byPlanId.get(planId)?.push(block)) this.bySlot.set(slot, byPlanId.set(planId, [block]));
      }
    }
  }

  has(slot: number): boolean {
    return this.bySlot.has(slot);
  }

  /** Under any plan ID. */
  allAt(slot: number): CheckedBlock[] {
    return [...(this.bySlot.get(slot)?.values() ?? [])].flat();
  }

  at(slot: number, planId: string): Choice {
    const general = this.bySlot.get(slot)?.get('');
    const own = this.bySlot.get(slot)?.get(planId) ?? general;
    let choice = this.choices.get(own);
    if (!choice) {
      const inherited = own === general ? [] : (general ?? []);
      const blocks = [
        ...(own ?? []),
        ...inherited.filter((block) => !own?.some((other) => alwaysOverrides(other, block))),
      ];
      choice = {
        blocks,
        writes: blocks.reduce((writes, { routine }) => writes | this.effects.of(routine).writes, 0n),
        selecting: blocks.filter(({ routine }) => this.effects.of(routine).selects.size > 0),
      };
      this.choices.set(own, choice);
    }
    return choice;
  }
}

function alwaysOverrides({ plan: { key } }: CheckedBlock, { plan: { key: other } }: CheckedBlock): boolean {
  const matchesToo = KEY_PARTS.every((part) => part === 'planId' || !key[part] || key[part] === other[part]);
  return matchesToo && specificityOf(key) > specificityOf(other);
}
