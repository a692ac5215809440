import type { SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import { isReliable, rackFor } from '../../protocols/sip/transaction/reliable-response.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';
import { isFinalResponseTo, prackedResponses, queuedCopyOf, sipLegsOf } from './relaying.ts';

const HARMLESS_METHODS = new Set(['BYE', 'PRACK', 'UPDATE', 'INFO', 'OPTIONS', 'NOTIFY']);

/** Answers a request within a dialog that no feature has relayed, answered or deferred. */
export function settleRequest(leg: LiveSipLeg, request: SipRequest): void {
  if (!leg.server.unanswered(request) || queuedCopyOf(leg.session, request)) return;
  if (leg.queue.some((queued) => isFinalResponseTo(request, queued))) return;
  const { method } = request;
  const isOffer = method === 'INVITE' || (method === 'UPDATE' && request.body.length > 0);
  leg.respondTo(request, isOffer ? 488 : HARMLESS_METHODS.has(method) ? 200 : 403);
  const pracked = method === 'PRACK' ? prackedResponses.get(request) : undefined;
  const sender = pracked && sipLegsOf(leg.session).find((other) => other.hasDialog(pracked.dialog));
  if (sender && pracked) sendPrack(sender, pracked);
}

/** Acknowledges a response that the other party will not, and ends a dialog that the response says is gone. */
export function settleResponse(leg: LiveSipLeg, response: SipResponse): void {
  const { request, dialog, status } = response;
  if (!request || !dialog || leg.ended) return;
  // RFC 3261 §12.2.1.2. What the other party was told of it comes first, so the call ends on both sides.
  if ((status === 481 || status === 408) && request !== leg.initialRequest && leg.state === 'confirmed') {
    leg.linked?.release();
    leg.release();
  }
  if (request.method !== 'INVITE') return;
  const copy = queuedCopyOf(leg.session, response) as SipResponse | undefined;
  if (isReliable(response)) {
    const invite = copy?.request;
    const callerWill =
      copy && isReliable(copy) && (invite?.lists('Supported', '100rel') || invite?.lists('Require', '100rel'));
    if (!callerWill && !isQueued(leg, 'PRACK')) sendPrack(leg, response);
  } else if (response.isSuccess && !copy && !isQueued(leg, 'ACK')) {
    // A 2xx that makes the offer needs an answer, which a feature may bring later.
    if (request.body.length > 0 || response.body.length === 0) leg.client.acknowledge();
  }
}

function isQueued(leg: LiveSipLeg, method: string): boolean {
  return leg.queue.some((queued) => queued.isRequest && queued.method === method);
}

function sendPrack(leg: LiveSipLeg, response: SipResponse): void {
  leg.request('PRACK').set('RAck', rackFor(response)).dialog = response.dialog;
}
