import { createHeader } from '../message/headers.ts';
import type { SipRequest, SipResponse } from '../message/message.ts';
import { BRANCH_COOKIE } from '../message/via.ts';
import type { SipStack } from '../stack.ts';
import type { Flow, Target } from '../transport/flow.ts';
import { AnsweredInvite, type Tap } from './answered-invite.ts';
import { createCancel, createFailureAck } from './hop-requests.ts';
import { Retransmission, type Retransmittable, transactionTimeoutMs } from './timers.ts';

export interface ClientTransactionUser {
  /** Each response but 100, and no retransmission of a final one. A time-out or an unreachable peer is a synthetic one. */
  response(response: SipResponse, transaction: ClientTransaction): void;
}

export interface SendOptions {
  /** Without one, a 2xx to an INVITE is acknowledged and its call is ended. */
  readonly user?: ClientTransactionUser | undefined;
  readonly tap?: Tap | undefined;
  /** Puts our address on the chosen transport in Contact, with these header parameters after it. */
  readonly contactParameters?: string | undefined;
}

const VIA_PREFIXES = { udp: 'SIP/2.0/UDP ', tcp: 'SIP/2.0/TCP ', tls: 'SIP/2.0/TLS ' } as const;
/** RFC 3261 §18.1.1. */
const LARGE_REQUEST_BYTES = 1300;
const LARGEST_DATAGRAM_BYTES = 65_507;
const NEVER = Number.POSITIVE_INFINITY;

export function viaFor(flow: Flow, branch: string): string {
  return `${VIA_PREFIXES[flow.transport]}${flow.local.sentBy};branch=${branch};rport`;
}

/** One request, sent to each of its targets in turn until one answers (RFC 3261 §17.1, RFC 3263 §4.3). */
export class ClientTransaction implements Retransmittable {
  user: ClientTransactionUser | undefined;
  flow: Flow | undefined = undefined;
  /** Set once an INVITE has its final response. */
  answered: AnsweredInvite | undefined = undefined;
  private state: 'locating' | 'trying' | 'proceeding' | 'completed' = 'locating';
  private targets: readonly Target[] = [];
  private nextTarget = 0;
  private key: string | undefined = undefined;
  private bytes: Buffer | undefined = undefined;
  private retransmission: Retransmission | undefined = undefined;
  private cancelReasons: readonly string[] | undefined = undefined;

  constructor(
    private readonly stack: SipStack,
    readonly request: SipRequest,
    private readonly options: SendOptions,
  ) {
    this.user = options.user;
  }

  get isCompleted(): boolean {
    return this.state === 'completed';
  }

  start(targets: readonly Target[]): void {
    this.targets = targets;
    this.tryNextTarget(503);
  }

  /** §9.1: the CANCEL waits for a provisional response. */
  cancel(reasons: readonly string[] = []): void {
    if (this.cancelReasons || this.request.method !== 'INVITE') return;
    this.cancelReasons = reasons;
    if (this.state === 'proceeding') this.sendCancel();
  }

  /** Nobody waits for the result any more. */
  abandon(reasons?: readonly string[]): void {
    this.user = undefined;
    this.cancel(reasons);
  }

  stop(): void {
    this.retransmission?.stop();
    this.retransmission = undefined;
  }

  receive(response: SipResponse, bytes: Buffer, flow: Flow): void {
    response.request = this.request;
    this.options.tap?.('in', response, bytes, flow);
    if (!response.isFinal) return this.proceed(response);
    this.leaveTarget();
    if (this.request.method === 'INVITE') this.keepForAck(response, flow);
    if (response.status === 503 && this.hasAlternative) return this.tryNextTarget(503);
    this.state = 'completed';
    if (this.user) this.user.response(response, this);
    else if (response.isSuccess) this.answered?.dismiss(response, undefined, this.options.tap);
  }

  retransmit(): void {
    this.stack.statistics.retransmissionsSent++;
    if (this.bytes) this.flow?.send(this.bytes);
  }

  timedOut(): void {
    this.leaveTarget();
    if (this.state === 'trying') this.tryNextTarget(408);
    else this.fail(408);
  }

  transportFailed(): void {
    if (this.state !== 'trying') return;
    this.leaveTarget();
    this.tryNextTarget(503);
  }

  private get hasAlternative(): boolean {
    return this.nextTarget < this.targets.length && !this.cancelReasons;
  }

  private tryNextTarget(statusIfNone: number): void {
    while (this.hasAlternative) {
      const target = this.targets[this.nextTarget++] as Target;
      const flow = this.stack.transport.flowTo(target);
      if (flow && this.sendOn(flow, target)) return;
    }
    this.fail(this.cancelReasons ? 487 : statusIfNone);
  }

  private sendOn(flow: Flow, target: Target): boolean {
    const { request, stack } = this;
    const branch = BRANCH_COOKIE + stack.host.random.token();
    const { contactParameters } = this.options;
    if (this.bytes) request.headers.shift();
    request.headers.unshift(createHeader('Via', viaFor(flow, branch)));
    if (contactParameters !== undefined) request.set('Contact', flow.local.contact + contactParameters);
    this.bytes = request.toBuffer();
    if (flow.transport === 'udp' && this.bytes.length > LARGE_REQUEST_BYTES) {
      if (this.preferTcp(target) || this.bytes.length > LARGEST_DATAGRAM_BYTES) return false;
    }
    this.transmit(flow, branch, this.bytes);
    return true;
  }

  /** §18.1.1: puts TCP ahead of a UDP target, which stays as the fallback. False if that was done already. */
  private preferTcp(target: Target): boolean {
    const tried = this.targets[this.nextTarget - 2];
    if (!this.stack.listensOnTcp || (tried?.transport === 'tcp' && tried.address === target.address)) return false;
    this.targets = this.targets.toSpliced(--this.nextTarget, 0, { ...target, transport: 'tcp' });
    return true;
  }

  private transmit(flow: Flow, key: string, bytes: Buffer): void {
    const { stack } = this;
    const { t1Ms, t2Ms } = stack.timers;
    const next = this.targets[this.nextTarget];
    // Waiting 64×T1 for a dead server would leave the sender no time for the next one.
    const hasOtherServer = next && (next.address !== flow.remote.address || next.port !== flow.remote.port);
    const timeoutMs = hasOtherServer ? stack.failoverMs : transactionTimeoutMs(stack.timers);
    const longest = this.request.method === 'INVITE' ? NEVER : t2Ms;
    this.state = 'trying';
    this.key = key;
    this.flow = flow;
    this.bytes = bytes;
    stack.clients.set(key, this);
    stack.statistics.requestsSent++;
    this.retransmission = new Retransmission(
      stack.host.clock,
      this,
      flow.transport === 'udp' ? t1Ms : NEVER,
      longest,
      timeoutMs,
    );
    this.options.tap?.('out', this.request, bytes, flow);
    flow.send(bytes, this);
  }

  private proceed(response: SipResponse): void {
    if (this.state === 'trying') {
      this.state = 'proceeding';
      if (this.request.method === 'INVITE') this.stop();
      else this.waitForFinal(this.flow?.transport === 'udp' ? this.stack.timers.t2Ms : NEVER);
      if (this.cancelReasons) this.sendCancel();
    }
    if (response.status > 100) this.user?.response(response, this);
  }

  private waitForFinal(intervalMs: number): void {
    const { host, timers } = this.stack;
    this.stop();
    this.retransmission = new Retransmission(host.clock, this, intervalMs, intervalMs, transactionTimeoutMs(timers));
  }

  private sendCancel(): void {
    const cancel = createCancel(this.request, this.cancelReasons ?? []);
    const transaction = new ClientTransaction(this.stack, cancel, { tap: this.options.tap });
    if (this.flow) transaction.transmit(this.flow, `${this.key} CANCEL`, cancel.toBuffer());
    this.waitForFinal(NEVER);
  }

  private keepForAck(response: SipResponse, flow: Flow): void {
    const { request, stack } = this;
    this.answered = new AnsweredInvite(stack, response.toTag, request.body.length > 0, request.toTag === undefined);
    stack.clients.set(this.key as string, this.answered);
    stack.finishedClients.add(this.key as string);
    if (response.isSuccess) return;
    const ack = createFailureAck(request, response);
    const bytes = ack.toBuffer();
    const ackFlow = flow.transport === 'udp' ? (this.flow ?? flow) : flow;
    this.answered.acknowledgedWith(bytes, ackFlow);
    this.options.tap?.('out', ack, bytes, ackFlow);
    ackFlow.send(bytes);
  }

  /** Responses that match no transaction are dropped, which does the job of timer K. */
  private leaveTarget(): void {
    this.stop();
    if (this.key) this.stack.clients.delete(this.key);
  }

  private fail(status: number): void {
    this.state = 'completed';
    if (status === 408) this.stack.statistics.timeouts++;
    if (status === 503) this.stack.statistics.unreachable++;
    const response = this.request.createResponse(status);
    response.synthetic = true;
    // Never during the call that sent the request, whose caller has not seen this transaction yet.
    this.stack.host.clock.after(0, () => this.user?.response(response, this));
  }
}
