import type { ReleaseCause } from '../../api/leg.ts';
import type { Dialog } from '../../protocols/sip/dialog.ts';
import { type SipMessage, SipRequest, type SipResponse } from '../../protocols/sip/message/message.ts';
import { quote } from '../../protocols/sip/message/syntax.ts';
import type { ClientTransaction } from '../../protocols/sip/transaction/client-transaction.ts';
import { isReliable } from '../../protocols/sip/transaction/reliable-response.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import type { Flow } from '../../protocols/sip/transport/flow.ts';
import { refusalInDialog, wouldGlare } from './admission.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';
import { refreshesTarget } from './methods.ts';
import { prackedResponses } from './relaying.ts';
import { endSubscription, followSubscription } from './subscription.ts';

export function receiveInDialog(leg: LiveSipLeg, transaction: ServerTransaction, dialog: Dialog): void {
  const { request } = transaction;
  request.dialog = dialog;
  const refusal = refusalInDialog(leg, request, dialog) ?? matchPrack(leg, request);
  if (refusal) {
    leg.trace('in', request, transaction.bytes, transaction.flow);
    leg.trace('out', refusal, transaction.respond(refusal), transaction.flow);
    return;
  }
  dialog.remoteSequence = request.sequence;
  if (refreshesTarget(request.method)) dialog.refreshTarget(request);
  if (request.method === 'INVITE') transaction.respond(request.createResponse(100));
  if (request.method === 'BYE') {
    leg.heldBye = undefined;
    leg.server.acknowledge();
    leg.server.answerPending();
    leg.client.acknowledge();
    leg.client.abandonAllButBye();
    leg.setState('terminated');
    // The call is over whatever the other party does, so its silence must not hold up the 200, or the call's record.
    if (!leg.ended) leg.guardFor(leg.adapter.stack.timers.t2Ms);
  }
  followSubscription(leg, request);
  leg.server.add(transaction);
  if (leg.ended) leg.finish();
  else leg.post(request, transaction);
}

function matchPrack(leg: LiveSipLeg, request: SipRequest): SipResponse | undefined {
  if (request.method !== 'PRACK') return undefined;
  const response = leg.server.acknowledgeProvisional(request);
  if (response?.origin && isReliable(response.origin)) prackedResponses.set(request, response.origin);
  return response ? undefined : request.createResponse(481);
}

export function receiveAck(leg: LiveSipLeg, ack: SipRequest, dialog: Dialog, bytes: Buffer, flow: Flow): void {
  if (!leg.server.acknowledge(ack.sequence)) return;
  ack.dialog = dialog;
  leg.ackArrived();
  if (!leg.ended) leg.post(ack, { bytes, flow });
}

export function receiveInDialogResponse(leg: LiveSipLeg, response: SipResponse, transaction: ClientTransaction): void {
  const { dialog, method } = transaction.request;
  response.dialog = dialog;
  if (dialog && isRepeated(response, dialog)) return;
  if (response.isSuccess && refreshesTarget(method)) dialog?.refreshTarget(response);
  if (response.isFinal) leg.client.completed(transaction, response);
  if (response.isFinal && method === 'INVITE' && dialog) dialog.remoteRSeq = undefined;
  followSubscription(leg, response);
  leg.post(response);
}

/** RFC 3262 §4: a reliable provisional response counts once, and in order. */
export function isRepeated(response: SipResponse, dialog: Dialog): boolean {
  if (!isReliable(response)) return false;
  const rseq = Number(response.get('RSeq'));
  if (rseq !== (dialog.remoteRSeq ?? rseq - 1) + 1) return true;
  dialog.remoteRSeq = rseq;
  return false;
}

export function transmitInDialog(leg: LiveSipLeg, message: SipMessage): void {
  if (message.isRequest) return transmitRequest(leg, message);
  // The request may have been cancelled, or its dialog ended, while this response waited.
  const transaction = leg.server.unanswered(message.request);
  if (!transaction) return;
  leg.server.send(transaction, message, transaction.request.dialog);
  followSubscription(leg, message);
}

function transmitRequest(leg: LiveSipLeg, request: SipRequest): void {
  const { method } = request;
  if (method === 'ACK') return leg.client.acknowledge(request);
  if (method === 'CANCEL') return leg.client.pending('INVITE')?.cancel(request.getAll('Reason'));
  if (leg.state === 'terminated') return answerLocally(leg, request, method === 'BYE' ? 200 : 481);
  const dialog = leg.hasDialog(request.dialog) ? request.dialog : leg.dialogs.at(-1);
  if (!dialog) throw new Error(`the leg ${leg.name} has no dialog to send ${method} in`);
  if (wouldGlare(leg, request)) return answerLocally(leg, request, 491);
  request.dialog = dialog;
  if (method === 'BYE') return sendBye(leg, request, dialog);
  if (method === 'INVITE') leg.client.acknowledge();
  leg.client.sendInDialog(request, dialog);
  followSubscription(leg, request);
}

function answerLocally(leg: LiveSipLeg, request: SipRequest, status: number): void {
  const response = request.createResponse(status);
  response.synthetic = true;
  leg.post(response);
}

function sendBye(leg: LiveSipLeg, bye: SipRequest, dialog: Dialog): void {
  leg.setState('terminated');
  leg.server.answerPending();
  leg.client.acknowledge();
  leg.client.abandonAll();
  if (leg.server.awaitsAck) leg.heldBye = bye;
  else leg.client.sendInDialog(bye, dialog);
}

/** Ends whatever is up on a leg, without waiting for the peer. */
export function closeDialog(leg: LiveSipLeg, cause: ReleaseCause): void {
  const [dialog] = leg.dialogs;
  const reasons = reasonsFor(cause);
  if (dialog && leg.state === 'confirmed') {
    if (leg.initialRequest.method === 'INVITE') sendBye(leg, new SipRequest('BYE').set('Reason', reasons), dialog);
    else endSubscription(leg, dialog);
  }
  leg.setState('terminated');
  leg.client.abandonAll(reasons);
}

/** RFC 3326. */
function reasonsFor({ status, reason }: ReleaseCause): string[] {
  if (status === undefined && reason === undefined) return [];
  return [
    `SIP${status === undefined ? '' : `;cause=${status}`}${reason === undefined ? '' : `;text=${quote(reason)}`}`,
  ];
}
