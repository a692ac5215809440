import type { AddressList } from '../../dsl/program.ts';

/** Shorter numbers are services, such as 112, not subscribers. */
const SHORTEST_PERSONAL = 7;
const REPLACED_DIGITS = 6;
const KEPT_DIGITS = 3;
/** What the national and international forms of a number have in common. */
const COMMON_TAIL = 9;

/** What the scripts can tell numbers apart by. */
export interface NumberRules {
  readonly lists: readonly AddressList[];
  /** The digits in the scripts' conditions. */
  readonly literals: readonly string[];
}

/**
 * Chooses for each number another that the scripts treat alike. A number that they or their lists name in full has no
 * such stand-in, and stays: the project holds it already.
 */
export function chooseStandIns(numbers: Iterable<string>, { lists, literals }: NumberRules): Map<string, string> {
  const treatment = (number: string) =>
    JSON.stringify([
      lists.map((list) => list.match(number)?.address),
      literals.map((literal) => [number.startsWith(literal), number.endsWith(literal)]),
    ]);
  const standIns = new Map<string, string>();
  const personal = [...numbers].filter((number) => number.length >= SHORTEST_PERSONAL && /^\d+$/.test(number));
  const isFree = (candidate: string) =>
    ![...personal, ...standIns.values()].some((used) => tailOf(used) === tailOf(candidate));
  for (const number of personal.sort((one, other) => other.length - one.length)) {
    const [, ofOtherForm] = [...standIns].find(([known]) => tailOf(known) === tailOf(number)) ?? [];
    const wanted = treatment(number);
    const standIn = ofOtherForm
      ? number.slice(0, -COMMON_TAIL) + tailOf(ofOtherForm)
      : candidatesFor(number, personal.length).find(
          (candidate) => isFree(candidate) && treatment(candidate) === wanted,
        );
    if (standIn) standIns.set(number, standIn);
  }
  return standIns;
}

/** From those that keep least of the number to those that keep most. */
function candidatesFor(number: string, count: number): string[] {
  const candidates: string[] = [];
  for (let kept = Math.max(KEPT_DIGITS, number.length - REPLACED_DIGITS); kept < number.length; kept++) {
    for (let serial = 1; serial <= count + 9; serial++) {
      candidates.push(number.slice(0, kept) + String(serial).padStart(number.length - kept, '0'));
    }
  }
  return candidates.filter((candidate) => candidate.length === number.length);
}

function tailOf(number: string): string {
  return number.slice(-COMMON_TAIL);
}

/** Replaces the numbers in any form: national or international, with separators or without. */
export function replaceNumbers(text: string, standIns: ReadonlyMap<string, string>): string {
  let replaced = text;
  for (const [number, standIn] of standIns) {
    const pattern = new RegExp(`${[...tailOf(number)].join('[-.() ]{0,2}')}(?!\\d)`, 'g');
    replaced = replaced.replace(pattern, (found) => {
      const digits = [...tailOf(standIn)];
      return found.replace(/\d/g, () => digits.shift() ?? '');
    });
  }
  return replaced;
}
