import type { CanaryState, CanaryStatus } from '../../admin/cluster-wire.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Canary } from './canary.ts';
import type { LiveProject } from './live-project.ts';

/** Runs one canary at a time, and withdraws it as soon as it fails past its threshold. */
export class Canaries {
  running: Canary | undefined;
  /** How the last one ended. */
  ended: CanaryStatus | undefined;
  withdrawnForFailures = 0;

  constructor(
    private readonly live: LiveProject,
    private readonly engine: Engine,
  ) {
    engine.listeners.push({
      sessionEnded: (session) => {
        if (session.failure === undefined || !this.running) return;
        this.running.noteFailure(session);
        this.judge();
      },
    });
  }

  status(): CanaryStatus | undefined {
    return this.running?.status() ?? this.ended;
  }

  start(canary: Canary): void {
    this.end('superseded');
    this.running = canary;
    this.engine.chooseRevision = (start) => canary.choose(start);
    const { revision, percent, numbers, author } = canary.plan;
    this.engine.log.info({ revision, percent, numbers: numbers.length, author }, 'canary started');
  }

  /** Its sessions finish on it. */
  end(state: Exclude<CanaryState, 'running'>, reason?: string): void {
    const canary = this.running;
    if (!canary) return;
    this.running = this.engine.chooseRevision = undefined;
    this.ended = { ...canary.status(state), reason };
    this.live.retire(canary.revision);
    this.engine.log[state === 'withdrawn' ? 'warn' : 'info'](
      { revision: canary.plan.revision, reason },
      `canary ${state}`,
    );
  }

  /** It asks nobody: a node that is cut off from the store still protects its subscribers. */
  judge(): void {
    const canary = this.running;
    const reason = canary?.verdict();
    if (!canary || !reason) return;
    this.end('withdrawn', reason);
    this.withdrawnForFailures++;
    this.live.record('withdraw', 'accepted', canary.plan.revision, canary.changed, { message: reason });
  }
}
