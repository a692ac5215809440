import type { ObjectSchema } from '../api/settings.ts';

const UNIT_MS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION_PATTERN = '^(\\d+(?:\\.\\d+)?) ?(ms|s|m|h|d)$';

export const DURATION = {
  type: 'string',
  pattern: DURATION_PATTERN,
  description: 'A time with its unit, such as 250ms, 32s, 5m, 2h or 1d.',
} as const;

/** In milliseconds; NaN for text that is no `DURATION`. */
export function parseDuration(duration: string | number): number {
  if (typeof duration === 'number') return duration;
  const [, amount, unit = ''] = new RegExp(DURATION_PATTERN).exec(duration) ?? [];
  return Math.round(Number(amount) * (UNIT_MS[unit] ?? Number.NaN));
}

export function formatDuration(ms: number): string {
  return ms >= 1000 ? `${Number((ms / 1000).toFixed(3))}s` : `${Math.round(ms)}ms`;
}

/** The schema of one answer, or of a list of answers that `Turns` hands out. */
export function inTurn<const Answer extends ObjectSchema>(answer: Answer, description: string) {
  return {
    description: `${description} A list gives an answer for each request in turn, and its last for the rest.`,
    anyOf: [answer, { type: 'array', items: answer, minItems: 1 }],
  } as const;
}

/** Remembers how far a peer has got in each list of answers. */
export class Turns {
  private readonly taken = new WeakMap<object, number>();

  next<Answer>(answers: Answer | readonly Answer[]): Answer {
    if (!Array.isArray(answers)) return answers as Answer;
    const turn = this.taken.get(answers) ?? 0;
    this.taken.set(answers, turn + 1);
    return answers[Math.min(turn, answers.length - 1)];
  }
}
