export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** `INVITE sip:+447700900002@example.com` as `INVITE +447700900002`, for where room is short. */
export function withoutHosts(summary: string): string {
  return summary.replace(/\b(?:sips?|tel):([^@;\s]+)\S*/g, '$1');
}

/** `session.Flag` as `Flag`, for where room is short. */
export function withoutSession(condition: string): string {
  return condition.replace(/"(?:[^"\\]|\\.)*"|\bsession\./g, (match) => (match === 'session.' ? '' : match));
}

export function formatDuration(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)}\u00a0ms` : `${(ms / 1000).toFixed(1)}\u00a0s`;
}

/** The time of day, with the date unless it is today's. */
export function formatTime(time: number | string): string {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, {
    dateStyle: today ? undefined : 'medium',
    timeStyle: 'medium',
    hourCycle: 'h23',
  });
}
