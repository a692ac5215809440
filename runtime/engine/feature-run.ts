import { Outcome } from '../../dsl/program.ts';
import type { FeatureContext } from '../api/feature.ts';
import { messageOf } from '../host/errors.ts';
import type { Timer } from '../host/host.ts';
import type { Logger } from '../host/logger.ts';
import type { FeatureCounters } from './counters.ts';
import type { Configuration, FeatureBinding } from './feature-binding.ts';
import { detachView, type FieldView } from './field-view.ts';
import type { LiveSession } from './live-session.ts';

/** One run of a feature, and the context that it sees. What a feature does not ask for is never made. */
export class FeatureRun implements FeatureContext {
  private warning: string | undefined = undefined;
  private aborter: AbortController | undefined = undefined;
  private deadline: Timer | undefined = undefined;
  private serviceApis: object | undefined = undefined;

  constructor(
    private readonly binding: FeatureBinding,
    readonly session: LiveSession,
    private readonly configuration: Configuration,
    readonly fields: FieldView,
  ) {}

  get parameters(): unknown {
    return this.binding.call.parameters;
  }

  get settings(): unknown {
    return this.configuration.settings;
  }

  get shared(): unknown {
    return this.configuration.shared;
  }

  get prepared(): unknown {
    return this.configuration.prepared;
  }

  get state(): unknown {
    const { feature } = this.binding;
    return feature.state && this.session.attachment(feature, feature.state);
  }

  get services(): object {
    this.serviceApis ??= this.binding.createServices(this);
    return this.serviceApis;
  }

  get counters(): FeatureCounters {
    return this.binding.counters;
  }

  get signal(): AbortSignal {
    this.aborter ??= new AbortController();
    return this.aborter.signal;
  }

  get log(): Logger {
    return this.session.engine.log.child({ session: this.session.id, feature: this.binding.feature.name });
  }

  get warn(): (message: string) => void {
    return (message) => {
      this.warning = message;
    };
  }

  start(): Outcome {
    try {
      const result = this.binding.feature.run(this);
      if (typeof result?.then !== 'function') return this.succeed();
      this.waitFor(result);
      return Outcome.Pending;
    } catch (error) {
      return this.fail(error);
    }
  }

  /** The initiator has given up, so the script that waits for this feature will not go on. */
  interrupt(): void {
    this.abandon('the initiator gave up');
    this.session.observer?.featureEnded(this.binding.call, 'aborted', undefined);
  }

  finish(outcome: Outcome, detail: string | undefined, error?: unknown): Outcome {
    const { binding, session } = this;
    session.observer?.featureEnded(binding.call, outcome, detail);
    if (outcome === Outcome.Succeeded) return outcome;
    if (outcome === Outcome.Warned) {
      binding.counters.IssuedWarning.value++;
      return outcome;
    }
    if (outcome === Outcome.CannotStart) binding.counters.FailedToStart.value++;
    else if (outcome === Outcome.TimedOut) binding.counters.TimedOut.value++;
    else binding.counters.FailedDuringExecution.value++;
    session.failures.featureFailed(binding.call, outcome, detail ?? '', error);
    return outcome;
  }

  private waitFor(result: Promise<void>): void {
    const { session } = this;
    const timeoutMs = this.binding.feature.timeoutMs ?? session.engine.options.featureTimeoutMs;
    this.deadline = session.engine.host.clock.after(timeoutMs, () => {
      const detail = `no result within ${timeoutMs} ms`;
      this.abandon(detail);
      session.resume(this.finish(Outcome.TimedOut, detail));
    });
    session.waitFor(this);
    Promise.resolve(result).then(
      () => this.stopWaiting() && session.resume(this.succeed()),
      (error) => this.stopWaiting() && session.resume(this.fail(error)),
    );
  }

  /** False if the session has stopped waiting already. */
  private stopWaiting(): boolean {
    if (!this.deadline) return false;
    this.deadline.cancel();
    this.deadline = undefined;
    return true;
  }

  private abandon(reason: string): void {
    this.stopWaiting();
    detachView(this.fields);
    this.aborter ??= new AbortController();
    this.aborter.abort(new Error(reason));
  }

  private succeed(): Outcome {
    return this.finish(this.warning === undefined ? Outcome.Succeeded : Outcome.Warned, this.warning);
  }

  private fail(error: unknown): Outcome {
    // By name, because a plugin may bring its own copy of the class.
    const cannotStart = error instanceof Error && error.name === 'CannotStartError';
    return this.finish(cannotStart ? Outcome.CannotStart : Outcome.Failed, messageOf(error), error);
  }
}
