import type { SipRequest } from '../../protocols/sip/message/message.ts';
import { defineService } from '../service.ts';
import type { SipLeg } from './leg.ts';

export interface SipService {
  /**
   * Adds an unlinked outgoing leg with `request` in its queue: a `copy()` of a received request, or a new `SipRequest`.
   * A new one gets a From of the gateway's URI and a To of its Request-URI, unless it has its own.
   */
  createLeg(name: string, request: SipRequest): SipLeg;
  /** A URI at which this very node is reached. */
  readonly localUri: string;
  /** A Call-ID that names this node, for a request whose reply comes as a new request with In-Reply-To. */
  newCallId(): string;
  /** The URI of the other node of the cluster that such a reply is for, by its In-Reply-To or else its Request-URI. */
  otherNodeFor(reply: SipRequest): string | undefined;
}

export const Sip = defineService<SipService>({ name: 'sip', summary: 'Starts SIP legs.' });
