export const figure = (name: string, value: number | string, unit?: string) => ({ name, value, unit });

export const atMost = (name: string, value: number, limit: number, unit?: string) => ({
  ...figure(name, value, unit),
  target: `${limit} or less`,
  isMet: value <= limit,
});

export const atLeast = (name: string, value: number, limit: number, unit?: string) => ({
  ...figure(name, value, unit),
  target: `${limit} or more`,
  isMet: value >= limit,
});

/** Counts things that must not be, and shows the first few. */
export function none(name: string, found: number | unknown[]) {
  const count = Array.isArray(found) ? found.length : found;
  if (count > 0 && Array.isArray(found))
    console.error(
      `${name}:`,
      JSON.stringify(found.slice(0, 10), (key, value) => (key === 'tpdu' ? undefined : value)),
    );
  return { ...figure(name, count), target: '0', isMet: count === 0 };
}

/** For a figure that a busy machine would spoil. */
export const timed = (judged) => ({ ...judged, isTimed: true });
