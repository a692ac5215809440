import type { MessageReferenceRetries } from '../../api/stores/message-references.ts';
import type { Host } from '../../host/host.ts';
import { TurnoverMap } from '../../host/turnover-map.ts';

/**
 * Runs read-then-compare-and-set attempts. Those of one node for one key take turns, so only other nodes can make them
 * lose, and a burst for one subscriber needs no retry.
 */
export class Contention {
  private readonly lastInLine = new TurnoverMap<string, Promise<unknown>>();

  constructor(private readonly host: Host) {}

  /** `attempt` gives undefined when it lost. */
  settle<Value>(key: string, retries: MessageReferenceRetries, attempt: () => Promise<Value | undefined>) {
    const start = () => this.retry(retries, attempt);
    // Those who wait share a failure: behind a slow store, a queue of time-outs would only grow.
    const turn = this.lastInLine.get(key)?.then(start) ?? start();
    const leave = () => this.lastInLine.get(key) === turn && this.lastInLine.delete(key);
    this.lastInLine.set(key, turn);
    turn.then(leave, leave);
    return turn;
  }

  private async retry<Value>(retries: MessageReferenceRetries, attempt: () => Promise<Value | undefined>) {
    const { maxRetries, minRetryDelayMs, maxRetryDelayMs } = retries;
    const { clock, random } = this.host;
    for (let conflicts = 0; ; conflicts++) {
      const value = await attempt();
      if (value !== undefined) return { value, conflicts };
      if (conflicts >= maxRetries) return { value: undefined, conflicts: conflicts + 1 };
      const delayMs = minRetryDelayMs + random.integer(Math.max(0, maxRetryDelayMs - minRetryDelayMs) + 1);
      await new Promise<void>((resolve) => clock.after(delayMs, () => resolve()));
    }
  }
}
