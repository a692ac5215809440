import type { MapAddress } from '../../protocols/ss7/operations/common-types.ts';
import type { TcapError, TcapIndication, TcapInvoke, TcapResult } from '../../protocols/ss7/operations/components.ts';
import type { ApplicationContext } from '../../protocols/ss7/operations/contexts.ts';
import type { MapError } from '../../protocols/ss7/operations/errors.ts';
import type { ArgumentOf, OperationName, ResultOf } from '../../protocols/ss7/operations/operations.ts';
import type { SccpAddress } from '../../protocols/ss7/sccp/address-notation.ts';
import type { SessionEvent } from '../events.ts';
import type { Leg } from '../leg.ts';

/** What `accept`, `close`, `refuse` and `abort` put in the queue. */
export type TcapControl =
  | { readonly type: 'accept' | 'close' | 'abort' }
  | { readonly type: 'refuse'; readonly offeredVersion?: number | undefined };

export type TcapInstruction = TcapInvoke | TcapResult | TcapError | TcapControl;

/**
 * A MAP or CAP dialogue. All that is queued during one event leaves in one TCAP message, with only the fields and
 * errors of the dialogue's version. `release` ends it; an invoke of the peer's that is still open gets `systemFailure`.
 */
export interface TcapLeg extends Leg<TcapInstruction> {
  readonly protocol: 'tcap';
  /** On an outgoing leg its version falls as the peer refuses higher ones. */
  readonly context: ApplicationContext;
  /** The version of each TC-BEGIN that was sent. */
  readonly versionsTried: readonly number[];
  /** On an incoming leg, the address that was called; set it before the first answer to answer from another. */
  localAddress: SccpAddress;
  readonly remoteAddress: SccpAddress;
  /** From MAP-OPEN. */
  readonly destinationReference: MapAddress | undefined;
  readonly originationReference: MapAddress | undefined;

  /** The peer's oldest invoke, of this operation if one is named, for which no answer has been sent or queued. */
  openInvoke<Name extends OperationName = OperationName>(operation?: Name): TcapInvoke<Name> | undefined;

  invoke<Name extends OperationName>(operation: Name, argument: ArgumentOf<Name>, timeoutMs?: number): TcapInvoke<Name>;
  /** The dialogue stays open, as more-messages-to-send needs, unless `close` is called too. */
  returnResult<Name extends OperationName>(invoke: { readonly operation: Name }, result: ResultOf<Name>): void;
  returnError(invoke: TcapInvoke, error: MapError): void;
  /** Queues what the event brought on another leg: its invokes, its answers, and its end, refusal or abort. */
  relay(event: TcapEvent): void;

  /**
   * Takes an incoming dialogue on; an empty TC-BEGIN gets its TC-CONTINUE. A dialogue that the set-up points leave
   * untouched, in a session with no other leg, is refused; for CAP the call continues.
   */
  accept(): void;
  /** Sends what is queued in a TC-END. */
  close(): void;
  /** Says that the context is not supported, and which version of it would be. */
  refuse(offeredVersion?: number): void;
  abort(): void;
}

/** A TC-BEGIN passes the set-up points. Later, one with an invoke goes to `PartyRequest`, any other to `PartyResponse`. */
export interface TcapEvent extends SessionEvent, TcapIndication {
  readonly kind: 'tcap';
  readonly leg: TcapLeg;
}
