import { Gate, type GateUser } from './gate.ts';
import { withTag } from './message/address.ts';
import type { SipMessage, SipRequest, SipResponse } from './message/message.ts';
import { MalformedSipError, parseSipMessage, skipLineEnds } from './message/parse.ts';
import { faultOf } from './message/validate.ts';
import { branchOf, parseVia, withSource } from './message/via.ts';
import type { SipStack } from './stack.ts';
import { keyOf } from './transaction/matching.ts';
import { ServerTransaction } from './transaction/server-transaction.ts';
import { type Flow, replyPortOf } from './transport/flow.ts';
import type { TransportUser } from './transport/transport-layer.ts';

export interface SipStackUser extends GateUser {
  /** A new request, other than an ACK or a CANCEL. */
  request(transaction: ServerTransaction): void;
  /** An ACK that may be for a 2xx. */
  ack(request: SipRequest, bytes: Buffer, flow: Flow): void;
  /** Handling a message threw. */
  failed?(error: unknown): void;
}

/** Takes each message that arrives to its transaction, or starts one (RFC 3261 §17.1.3, §17.2.3). */
export class Receiver implements TransportUser {
  private readonly gate: Gate;

  constructor(
    private readonly stack: SipStack,
    private readonly user: SipStackUser,
  ) {
    this.gate = new Gate(stack, user);
  }

  received(bytes: Buffer, flow: Flow): void {
    if (skipLineEnds(bytes) === bytes.length) return;
    try {
      const verdict = this.gate.judgeUnparsed(bytes, flow);
      if (verdict === 'refused') return;
      const message = parseSipMessage(bytes);
      const fault = faultOf(message);
      if (fault) this.refuse(message, 400, fault, flow);
      else if (message.isRequest) this.receiveRequest(message, bytes, flow, verdict === 'admitted');
      else this.receiveResponse(message, bytes, flow);
    } catch (error) {
      if (error instanceof MalformedSipError) return this.malformed(error, flow);
      this.stack.statistics.dropped.internal_error++;
      if (!this.user.failed) throw error;
      this.user.failed(error);
    }
  }

  malformed({ partial, status, message }: MalformedSipError, flow: Flow): void {
    this.refuse(partial, status, message, flow);
  }

  dropped(reason: 'unknown_peer' | 'too_many_connections'): void {
    this.stack.statistics.dropped[reason]++;
  }

  /** Answers statelessly (§8.2.7), if enough of the request can be read for the sender to match the answer. */
  private refuse(message: SipMessage | undefined, status: number, reason: string, flow: Flow): void {
    this.stack.statistics.dropped.malformed++;
    const via = parseVia(message?.first('Via') ?? '');
    if (!via || !message?.isRequest || message.method === 'ACK') return;
    const response = message.createResponse(status, reason);
    const to = response.get('To');
    if (to && !response.toTag) response.set('To', withTag(to, this.stack.host.random.token()));
    flow.replyFlow(replyPortOf(via, flow)).send(response.toBuffer());
  }

  private receiveResponse(response: SipResponse, bytes: Buffer, flow: Flow): void {
    const { clients, statistics } = this.stack;
    const branch = branchOf(response.get('Via') ?? '') ?? '';
    const transaction = clients.get(response.get('CSeq')?.endsWith('CANCEL') ? `${branch} CANCEL` : branch);
    statistics.responsesReceived++;
    if (transaction) transaction.receive(response, bytes, flow);
    else statistics.dropped.stray_response++;
  }

  private receiveRequest(request: SipRequest, bytes: Buffer, flow: Flow, isAdmitted: boolean): void {
    const { servers, finishedServers, statistics } = this.stack;
    const { method } = request;
    const topVia = request.first('Via') ?? '';
    const via = parseVia(topVia);
    if (!via) return this.refuse(undefined, 400, 'Malformed Via header', flow);
    const key = keyOf(request, via, method === 'ACK' ? 'INVITE' : method);
    const known = servers.get(key) ?? finishedServers.get(key);
    const replyPort = replyPortOf(via, flow);
    if (method === 'ACK') {
      statistics.requestsReceived++;
      if (known instanceof ServerTransaction && (known.finalStatus ?? 0) >= 300) known.acknowledged();
      else this.user.ack(request, bytes, flow);
    } else if (known !== undefined) {
      statistics.retransmissionsReceived++;
      const response = known instanceof ServerTransaction ? known.lastResponse : known;
      if (response?.length) flow.replyFlow(replyPort).send(response);
    } else {
      statistics.requestsReceived++;
      const markedVia = withSource(topVia, via, flow.remote);
      if (markedVia !== topVia) request.set('Via', [markedVia, ...request.list('Via').slice(1)]);
      const needsAdmission = !isAdmitted && method !== 'CANCEL' && !request.toTag;
      if (needsAdmission && this.gate.judge(request, flow, replyPort) === 'refused') return;
      const transaction = new ServerTransaction(this.stack, key, request, bytes, flow, replyPort);
      servers.set(key, transaction);
      if (method === 'CANCEL') this.cancel(transaction, keyOf(request, via, 'INVITE'));
      else this.user.request(transaction);
    }
  }

  /** §9.2. */
  private cancel(cancel: ServerTransaction, inviteKey: string): void {
    const { servers, finishedServers, host } = this.stack;
    const invite = servers.get(inviteKey);
    if (invite) cancel.localTag = invite.localTag ??= host.random.token();
    cancel.respond(cancel.request.createResponse(invite || finishedServers.get(inviteKey) ? 200 : 481));
    if (invite && invite.finalStatus === undefined) invite.user?.cancelled(cancel, invite);
  }
}
