import { UserError } from '../../host/errors.ts';
import { Dialog } from '../../protocols/sip/dialog.ts';
import { tagOf, withTag } from '../../protocols/sip/message/address.ts';
import { type SipMessage, SipRequest, type SipResponse } from '../../protocols/sip/message/message.ts';
import type { ClientTransaction } from '../../protocols/sip/transaction/client-transaction.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import { answerTo, directionOf, madeUpSdp, SDP } from './content.ts';
import type { SipParty } from './party.ts';
import type { RequestDetails, ResponseDetails } from './schema.ts';

const DIALOG_METHODS = new Set(['INVITE', 'SUBSCRIBE', 'REFER']);
const CONTACT_METHODS = new Set([...DIALOG_METHODS, 'UPDATE', 'NOTIFY', 'REGISTER']);

/** One party's end of an initial request and of all that follows from it, in as many dialogs as forking makes. */
export class Call {
  state: 'calling' | 'ringing' | 'connected' | 'ended' = 'calling';
  /** Received, and without a final response. */
  readonly open: ServerTransaction[] = [];
  private readonly dialogs: Dialog[] = [];
  private readonly tags: string[] = [];
  private confirmed: Dialog | undefined;
  private invite: ClientTransaction | undefined;
  private receivedInvite: ServerTransaction | undefined;
  private readonly awaitingAck = new Map<string, ServerTransaction>();
  private readonly toAcknowledge: { response: SipResponse; transaction: ClientTransaction }[] = [];
  private responseSequence = 0;
  private sdp = { version: 0, direction: '' };

  constructor(
    readonly party: SipParty,
    readonly number: number,
    readonly initial: SipRequest,
    readonly isOutgoing: boolean,
  ) {}

  get isHolding(): boolean {
    return this.sdp.direction === 'sendonly';
  }

  start(details: RequestDetails, nextHop: string): Promise<SipResponse> {
    this.initial.set('From', withTag(this.initial.get('From') ?? '', this.tag(1)));
    return this.transmit(this.initial, details, nextHop);
  }

  request(method: string, details: RequestDetails): Promise<SipResponse> | undefined {
    if (method === 'CANCEL') return void this.cancel(details);
    if (method === 'ACK' || method === 'PRACK') return this.acknowledge(method, details);
    const dialog = details.fork ? this.dialogs[details.fork - 1] : (this.confirmed ?? this.dialogs.at(-1));
    if (!dialog) throw new UserError(`${this.party.name} has no dialog in which to send ${method}`);
    const request = new SipRequest(method);
    const response = this.transmit(request, details, dialog.address(request));
    if (method === 'BYE' && (dialog === this.confirmed || !this.confirmed)) this.end();
    return response;
  }

  receive(transaction: ServerTransaction): void {
    const { request } = transaction;
    this.open.push(transaction);
    if (request === this.initial) {
      this.state = 'ringing';
      transaction.localTag = this.tag(1);
      if (request.method === 'INVITE') this.receivedInvite = transaction;
    } else if (this.isOutgoing && request.method === 'NOTIFY' && this.dialogs.length === 0) {
      this.dialogs.push(Dialog.fromNotify(request, this.initial));
    } else this.dialogOf(request)?.refreshTarget(request);
    transaction.user = {
      cancelled: (cancel) => {
        this.report('received', cancel.request);
        this.respond(transaction, 487, {});
      },
      unacknowledged: () => {},
    };
    this.report('received', request);
    if (request.method === 'BYE' && (!this.confirmed || this.dialogOf(request) === this.confirmed)) this.end();
  }

  receiveAck(ack: SipRequest): void {
    const key = `${ack.toTag} ${ack.sequence}`;
    const invite = this.awaitingAck.get(key);
    if (!invite) return;
    this.awaitingAck.delete(key);
    invite.acknowledged();
    this.report('received', ack);
  }

  respond(transaction: ServerTransaction, status: number, details: ResponseDetails): void {
    const { request } = transaction;
    const response = request.createResponse(status, details.reason);
    const isInitial = request === this.initial;
    const isPositive = status > 100 && status < 300;
    if (isInitial && status > 100) response.set('To', withTag(request.get('To') ?? '', this.tag(details.fork ?? 1)));
    if (isPositive && CONTACT_METHODS.has(request.method)) response.set('Contact', `<${this.party.contact}>`);
    if (details.reliable) response.set('Require', '100rel').set('RSeq', String(++this.responseSequence));
    if (isInitial && isPositive && DIALOG_METHODS.has(request.method)) {
      if (request.has('Record-Route')) response.set('Record-Route', request.getAll('Record-Route'));
      this.dialogs[(details.fork ?? 1) - 1] ??= Dialog.asServer(request, response.get('To') ?? '');
      if (response.isFinal) this.confirmed ??= this.dialogs[(details.fork ?? 1) - 1];
    }
    const answersOffer = request.method === 'INVITE' || (request.method === 'UPDATE' && directionOf(request));
    this.fill(response, details, answersOffer && (response.isSuccess || status === 183) ? answerTo(request) : 'none');
    if (response.isSuccess && request.method === 'INVITE') {
      this.awaitingAck.set(`${response.toTag} ${request.sequence}`, transaction);
    }
    this.report('sent', response);
    // A second fork's 2xx passes outside the transaction, as it does through a proxy.
    if (transaction.finalStatus !== undefined) return transaction.send(response.toBuffer());
    transaction.respond(response);
    if (!response.isFinal) return;
    this.open.splice(this.open.indexOf(transaction), 1);
    if (isInitial) this.settle(response);
    else if (this.state === 'ended') this.party.forget(this);
  }

  /** The request that a response with these details would answer. */
  answerable(status: number, { method, fork }: ResponseDetails): ServerTransaction | undefined {
    const open = this.open.findLast(({ request }) => method === undefined || request.method === method);
    return open ?? (fork && status >= 200 && status < 300 ? this.receivedInvite : undefined);
  }

  hangUp(): void {
    for (const transaction of [...this.open]) this.respond(transaction, transaction.request.toTag ? 200 : 480, {});
    if (this.state === 'ended' || this.initial.method !== 'INVITE') return;
    if (this.toAcknowledge.some(({ response }) => response.isFinal)) this.acknowledge('ACK', {});
    void this.request(this.state === 'connected' ? 'BYE' : 'CANCEL', {});
  }

  release(): void {
    for (const tag of this.tags) this.party.site.calls.delete(tag);
  }

  private transmit(request: SipRequest, details: RequestDetails, nextHop: string): Promise<SipResponse> {
    if (CONTACT_METHODS.has(request.method)) request.set('Contact', `<${this.party.contact}>`);
    this.fill(request, details, request.method === 'INVITE' ? 'sendrecv' : 'none');
    this.report('sent', request);
    return new Promise((resolve) => {
      const response = (received: SipResponse, transaction: ClientTransaction) => {
        this.receiveResponse(received, transaction);
        if (received.isFinal) resolve(received);
      };
      const transaction = this.party.site.stack.send(request, nextHop, { user: { response } });
      if (request.method === 'INVITE') this.invite = transaction;
    });
  }

  private receiveResponse(response: SipResponse, transaction: ClientTransaction): void {
    const isInitial = transaction.request === this.initial;
    if (isInitial && response.status < 300 && response.toTag && DIALOG_METHODS.has(response.method)) {
      const dialog = this.dialogOf(response) ?? Dialog.asClient(response);
      if (!this.dialogs.includes(dialog)) this.dialogs.push(dialog);
      if (response.isFinal) {
        dialog.confirm(response);
        this.confirmed = dialog;
      }
    }
    // The party's own time-out is no message from the gateway.
    if (!response.synthetic) this.report('received', response);
    if (isInitial && response.isFinal) this.settle(response);
    if (response.method !== 'INVITE' || !(response.isFinal ? response.isSuccess : response.has('RSeq'))) return;
    const isRepeat = (earlier: SipResponse) =>
      !response.isFinal && earlier.toTag === response.toTag && earlier.get('RSeq') === response.get('RSeq');
    if (!this.toAcknowledge.some((earlier) => isRepeat(earlier.response)))
      this.toAcknowledge.push({ response, transaction });
    if (!this.party.context.config.manual) void this.acknowledge(response.isFinal ? 'ACK' : 'PRACK', {});
  }

  private acknowledge(method: 'ACK' | 'PRACK', details: RequestDetails): Promise<SipResponse> | undefined {
    const index = this.toAcknowledge.findIndex(({ response }) => response.isFinal === (method === 'ACK'));
    const { response, transaction } = this.toAcknowledge[index] ?? {};
    const dialog = response && this.dialogOf(response);
    if (!dialog || !transaction) {
      throw new UserError(
        `${this.party.name} has nothing to ${method}; only a party that is "manual" leaves that to steps`,
      );
    }
    this.toAcknowledge.splice(index, 1);
    const request = new SipRequest(method);
    const owesAnswer = directionOf(response) && !directionOf(transaction.request);
    const content = { sdp: owesAnswer ? answerTo(response) : undefined, ...details } as RequestDetails;
    if (method === 'PRACK') {
      request.set('RAck', `${response.get('RSeq')} ${response.sequence} INVITE`);
      return this.transmit(request, content, dialog.address(request));
    }
    const nextHop = dialog.address(request, response.sequence);
    this.fill(request, content, 'none');
    this.report('sent', request);
    this.party.site.stack.sendAck(request, nextHop, transaction.answered);
    return undefined;
  }

  private cancel({ headers }: RequestDetails): void {
    if (!this.invite || this.invite.isCompleted) throw new UserError(`${this.party.name} has no INVITE to cancel`);
    this.party.context.sent('CANCEL');
    this.invite.cancel([headers?.Reason ?? []].flat());
  }

  private settle(response: SipResponse): void {
    if (!response.isSuccess || !DIALOG_METHODS.has(response.method)) this.end();
    else if (this.state !== 'ended') this.state = 'connected';
  }

  private end(): void {
    this.state = 'ended';
    if (this.open.length === 0) this.party.forget(this);
  }

  private fill(message: SipMessage, details: RequestDetails | ResponseDetails, usualDirection: string): void {
    const direction = details.sdp ?? usualDirection;
    if (details.body === undefined && direction !== 'none') {
      if (direction !== this.sdp.direction) this.sdp = { version: this.sdp.version + 1, direction };
      message.setBody(SDP, madeUpSdp(this.party.name, this.sdp.version, direction));
    }
    this.party.bodies.fill(message, details);
  }

  private report(action: 'sent' | 'received', message: SipMessage): void {
    const dialog = this.dialogOf(message);
    const data = {
      ...this.party.bodies.describe(message),
      call: this.number,
      fork: dialog && this.dialogs.indexOf(dialog) + 1,
    };
    const name = message.isRequest ? message.method : String(message.status);
    const target = message === this.initial ? ` ${message.uri.replace(/^\w+:|[@;].*/g, '')}` : '';
    const summary = message.isRequest ? name + target : `${name} ${message.reason} (${message.method})`;
    this.party.context[action](name, data, summary);
  }

  private dialogOf({ fromTag, toTag }: SipMessage): Dialog | undefined {
    const has = (tag: string | undefined) => tag === fromTag || tag === toTag;
    return this.dialogs.find((dialog) => dialog && has(dialog.remoteTag) && has(tagOf(dialog.local)));
  }

  private tag(fork: number): string {
    const tag = this.tags[fork - 1] ?? this.party.context.host.random.token();
    this.tags[fork - 1] = tag;
    this.party.site.calls.set(tag, this);
    return tag;
  }
}
