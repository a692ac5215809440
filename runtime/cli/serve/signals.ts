import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine } from '../../engine/engine.ts';
import { messageOf } from '../../host/errors.ts';
import type { Logger } from '../../host/logger.ts';

const STRAY_ERROR_LOG_INTERVAL_MS = 1000;
const DRAIN_POLL_MS = 25;

/** A promise that a plugin forgot, or a callback of its own that throws, must not take every call down. */
export function surviveStrayErrors(log: Logger): void {
  let loggedAt = Number.NEGATIVE_INFINITY;
  let unlogged = 0;
  const report = (error: unknown) => {
    if (performance.now() - loggedAt < STRAY_ERROR_LOG_INTERVAL_MS) {
      unlogged++;
      return;
    }
    const err = error instanceof Error ? error : new Error(messageOf(error));
    log.error({ err, ...(unlogged > 0 && { unlogged }) }, 'nothing handled this error; the gateway goes on');
    loggedAt = performance.now();
    unlogged = 0;
  };
  process.on('unhandledRejection', report).on('uncaughtException', report);
}

/** Counts SIGTERM and SIGINT: the first drains, the second ends the sessions that are left, the third exits. */
export class StopSignals {
  readonly first: Promise<void>;
  private count = 0;
  private orders = 0;

  constructor() {
    this.first = new Promise((resolve) => {
      const onSignal = () => (++this.count < 3 ? resolve() : process.exit(1));
      process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
      // A worker hears from its supervisor too, and does not outlive it.
      process.on('disconnect', resolve).on('message', (order) => {
        if (order !== 'stop') return;
        this.orders++;
        resolve();
      });
    });
  }

  /** Turns new sessions away, and waits for those in progress. */
  async drain(engine: Engine, timeoutMs: number, log: Logger): Promise<void> {
    engine.refusal = 'draining';
    const { sessions } = engine;
    if (sessions.size > 0)
      log.info({ sessions: sessions.size, timeoutMs }, 'draining; a second signal ends the sessions now');
    const deadline = performance.now() + timeoutMs;
    while (sessions.size > 0 && Math.max(this.count, this.orders) < 2 && performance.now() < deadline)
      await sleep(DRAIN_POLL_MS);
    if (sessions.size > 0) log.warn({ sessions: sessions.size }, 'ending the sessions that are left');
  }
}
