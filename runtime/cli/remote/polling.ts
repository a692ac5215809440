import { setTimeout as sleep } from 'node:timers/promises';

export const POLL_INTERVAL_MS = 200;

/** Calls `poll` again and again, until Ctrl-C or until `limitMs` has passed. */
export async function pollUntilInterrupted(limitMs: number, poll: () => Promise<void>): Promise<void> {
  let deadline = performance.now() + limitMs;
  const interrupt = () => {
    deadline = 0;
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  while (performance.now() < deadline) {
    await sleep(POLL_INTERVAL_MS);
    await poll();
  }
}
