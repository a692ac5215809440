import type { MapAddress } from '../operations/common-types.ts';
import type { SccpAddress } from '../sccp/address-notation.ts';

export interface DialogueOptions {
  readonly to: SccpAddress;
  /** The gateway's `ss7.address` if left out. */
  readonly from?: SccpAddress | undefined;
  /** The version to try first; the highest if left out. */
  readonly version?: number | undefined;
  /** Unless false, a refused dialogue is begun again, unseen, at the version that the peer offers. */
  readonly negotiate?: boolean | undefined;
  /**
   * Whether the invokes wait until the peer has answered an empty TC-BEGIN, which version 1 cannot do.
   * If left out, a short message waits when it would not fit in one SCCP message with the TC-BEGIN.
   */
  readonly handshake?: boolean | undefined;
  /** How long each invoke waits for its answer; `ss7.invokeTimeoutMs` if left out. */
  readonly timeoutMs?: number | undefined;
  /** For MAP-OPEN. USSD names the subscriber here. */
  readonly destinationReference?: MapAddress | undefined;
  readonly originationReference?: MapAddress | undefined;
}
