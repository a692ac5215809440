import type { Dialog } from '../../protocols/sip/dialog.ts';
import type { SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';

/** The refusal that the protocol prescribes for a request within a dialog, before any script sees it. */
export function refusalInDialog(leg: LiveSipLeg, request: SipRequest, dialog: Dialog): SipResponse | undefined {
  const { method } = request;
  if (leg.state === 'terminated' && method !== 'BYE') return request.createResponse(481);
  // RFC 3261 §12.2.2.
  if (request.sequence < dialog.remoteSequence) return request.createResponse(500, 'CSeq Out Of Order');
  if (!startsOffer(request)) return undefined;
  // RFC 3261 §14.2, RFC 3311 §5.2.
  if (leg.server.hasUnanswered(method)) {
    return request.createResponse(500).add('Retry-After', String(leg.session.random.integer(11)));
  }
  return hasOwnOfferPending(leg, method) ? request.createResponse(491) : undefined;
}

/** RFC 3261 §14.1: whether sending `request` now would cross an exchange that is in progress. */
export function wouldGlare(leg: LiveSipLeg, request: SipRequest): boolean {
  return startsOffer(request) && (leg.server.hasUnanswered(request.method) || hasOwnOfferPending(leg, request.method));
}

function startsOffer({ method, body }: SipRequest): boolean {
  return method === 'INVITE' || (method === 'UPDATE' && body.length > 0);
}

function hasOwnOfferPending(leg: LiveSipLeg, method: string): boolean {
  const pending = leg.client.pending(method);
  return pending !== undefined && startsOffer(pending.request);
}
