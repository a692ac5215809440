import type { Block, FeatureCall, Outcome, ScriptObserver } from '../../dsl/program.ts';
import type { SelectionKey } from '../../dsl/selection-key.ts';
import type { SessionEvent } from '../api/events.ts';
import type { Endpoint } from '../host/network.ts';
import type { LiveSession } from './live-session.ts';

/** Follows one session step by step, for a trace or for coverage. A session without one pays nothing. */
export interface SessionObserver extends ScriptObserver {
  eventStarted(event: SessionEvent): void;
  keyChanged(key: SelectionKey): void;
  blockStarted(block: Block<LiveSession>): void;
  featureStarted(call: FeatureCall): void;
  featureEnded(call: FeatureCall, outcome: Outcome | 'aborted', detail: string | undefined): void;
  /** Also after `ended`, for the closing exchanges of legs that were released. */
  message(message: ObservedMessage): void;
  ended(): void;
}

/** A message on a leg, or one half of a side query. */
export interface ObservedMessage {
  readonly direction: 'in' | 'out';
  /** What `bytes` holds: `sip`, `m3ua`, `diameter` or `http`; or `store` or `record` for what has no wire form. */
  readonly protocol: string;
  /** The leg's name, or for a side query the name of what was asked, such as `hlr`. */
  readonly party: string;
  /** One line for a ladder, without message text. */
  readonly summary: string;
  readonly bytes?: Buffer;
  /** The decoded form, where there are no bytes. */
  readonly detail?: unknown;
  /** Where a feature routed the message, if one did. */
  readonly target?: string | undefined;
  readonly local?: Endpoint;
  readonly remote?: Endpoint;
}

/** Hears of every session. */
export interface EngineListener {
  /** Before its first block, with the engine's fields filled in: the time to give it an observer. */
  sessionStarted?(session: LiveSession): void;
  sessionEnded?(session: LiveSession): void;
}
