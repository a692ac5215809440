import type { MapError } from './errors.ts';
import type { ArgumentOf, OperationName, ResultOf } from './operations.ts';

/** A request. Its answers point back to it, so nobody handles invoke ids. */
export type TcapInvoke<Name extends OperationName = OperationName> = {
  [N in Name]: {
    readonly type: 'invoke';
    readonly operation: N;
    argument: ArgumentOf<N>;
    /** How long to wait for the answer, instead of the dialogue's time. */
    readonly timeoutMs?: number | undefined;
  };
}[Name];

export type TcapResult<Name extends OperationName = OperationName> = {
  [N in Name]: { readonly type: 'result'; readonly operation: N; readonly invoke: TcapInvoke<N>; result: ResultOf<N> };
}[Name];

export interface TcapError<Name extends OperationName = OperationName> {
  readonly type: 'error';
  readonly operation: Name;
  readonly invoke: TcapInvoke<Name>;
  error: MapError;
}

/**
 * - `timeout`: no answer came in time
 * - `undeliverable`: no link is up, or the network sent the message back
 * - `refused`: the peer takes no version of the context that was tried
 * - `aborted`: either side aborted the dialogue
 * - `rejected`: the peer could not read the invoke, or its answer could not be read
 * - `unanswered`: the peer ended the dialogue without the answer
 */
export type TcapFailureReason = 'timeout' | 'undeliverable' | 'refused' | 'aborted' | 'rejected' | 'unanswered';

/** An invoke that will get neither a result nor an error. */
export interface TcapFailure<Name extends OperationName = OperationName> {
  readonly type: 'failure';
  readonly operation: Name;
  readonly invoke: TcapInvoke<Name>;
  readonly reason: TcapFailureReason;
  /** With the reason `aborted`: true for a P-abort, false for an abort by the peer's application. */
  readonly byProvider?: boolean | undefined;
  /** One line for a log. */
  readonly detail: string;
}

/** Every invoke that expects an answer gets exactly one of these. */
export type TcapOutcome<Name extends OperationName = OperationName> =
  TcapResult<Name> | TcapError<Name> | TcapFailure<Name>;

export type TcapComponent = TcapInvoke | TcapOutcome;

/** What a peer's message, or the lack of one, means for a dialogue. */
export interface TcapIndication {
  /** After `end` and `abort` the dialogue is over. A `timeout` is of one invoke. */
  readonly type: 'begin' | 'continue' | 'end' | 'abort' | 'timeout';
  readonly components: readonly TcapComponent[];
  /** Why, for `abort`. */
  readonly reason?: TcapFailureReason | undefined;
  /** With the reason `refused`: the version that the peer would take. */
  readonly offeredVersion?: number | undefined;
}
