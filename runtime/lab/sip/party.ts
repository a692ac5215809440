import { UserError } from '../../host/errors.ts';
import { addressUri } from '../../protocols/sip/message/address.ts';
import { SipRequest, type SipResponse } from '../../protocols/sip/message/message.ts';
import { telephoneNumberOf } from '../../protocols/sip/message/uri.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import { plainDigits } from '../data.ts';
import type { Data, PeerContext } from '../peer.ts';
import { Call } from './call.ts';
import { type Bodies, plainSip } from './content.ts';
import type { SipAgent, SipBehaviour, SipExtension } from './extension.ts';
import type { PartyConfig, RequestDetails, ResponseDetails, TimedResponse } from './schema.ts';
import type { SipSite } from './site.ts';

const DOMAIN = 'ims.example.com';
const NUMBER = /^\+?[\d*#][\d*#\-.() ]*$/;

/** A simulated phone or SIP server. */
export class SipParty {
  /** `host:port`, and the transport parameter if it needs one. */
  gateway: string | undefined;
  private readonly calls = new Set<Call>();
  private callCount = 0;
  private readonly behaviours: readonly (readonly [SipExtension, SipBehaviour])[];

  constructor(
    readonly context: PeerContext<PartyConfig>,
    readonly site: SipSite,
    readonly bodies: Bodies,
    extensions: readonly SipExtension[],
  ) {
    const agent: SipAgent = {
      context,
      number: this.number,
      contact: this.contact,
      request: (method, details) =>
        (this.request(method, details as RequestDetails) as Promise<SipResponse>).then(plainSip),
    };
    this.behaviours = extensions.map((extension) => [extension, extension.attach(agent)]);
    site.parties.push(this);
  }

  get name(): string {
    return this.context.name;
  }

  get number(): string | undefined {
    const { number } = this.context.config;
    return number && NUMBER.test(number) ? plainDigits(number) : number;
  }

  get contact(): string {
    return `sip:${this.name}@${this.site.address}`;
  }

  send(name: string, details: Data): void | Promise<void> {
    const behaviour = this.behaviours.find(([{ sends }]) => Object.hasOwn(sends, name))?.[1];
    if (behaviour) return behaviour.send?.(name, details);
    if (/^\d+$/.test(name)) this.respond(Number(name), details);
    else void this.request(name, details);
  }

  state(): Data {
    const calls = [...this.calls]
      .filter(({ initial, state }) => initial.method === 'INVITE' && state !== 'ended')
      .map(({ number, state, initial, isOutgoing, isHolding }) => {
        const other = isOutgoing ? initial.toUri : initial.fromUri;
        return { call: number, state, with: telephoneNumberOf(other) ?? other, ...(isHolding && { holding: true }) };
      });
    return Object.assign({ calls }, ...this.behaviours.map(([, behaviour]) => behaviour.state?.()));
  }

  changed(): void {
    for (const [, behaviour] of this.behaviours) behaviour.changed?.();
  }

  hangUp(): void {
    for (const call of [...this.calls]) call.hangUp();
  }

  forget(call: Call): void {
    this.calls.delete(call);
    call.release();
  }

  receive(transaction: ServerTransaction, known: Call | undefined): void {
    const { request } = transaction;
    const { on, manual, switchedOff } = this.context.config;
    const call = known ?? this.addCall(request, false);
    const reply = (status: number, content: object = {}) => {
      if (transaction.finalStatus === undefined) call.respond(transaction, status, content);
      return call;
    };
    call.receive(transaction);
    const isInvite = request.method === 'INVITE';
    // What `on` says of INVITE is for new calls: a re-INVITE is accepted.
    const scripted = known && isInvite ? undefined : on?.[request.method];
    if (scripted === 'silence') return;
    if (isInvite) transaction.respond(request.createResponse(100));
    if (switchedOff && !known) return void reply(480);
    if (scripted === 'manual' || (manual && scripted === undefined)) return;
    if (scripted !== undefined) return this.play([scripted].flat(), reply);
    const plain = plainSip(request);
    if (this.behaviours.some(([, behaviour]) => behaviour.handle?.(plain, reply))) return;
    if (known || !isInvite) reply(200);
  }

  private play([first, ...rest]: (number | TimedResponse)[], reply: (status: number, content: object) => void): void {
    if (first === undefined) return;
    const response = typeof first === 'number' ? { status: first } : first;
    this.context.after(response.after, () => {
      reply(response.status, response);
      this.play(rest, reply);
    });
  }

  private respond(status: number, details: ResponseDetails): void {
    for (const call of this.callsLatestFirst(details.call)) {
      const transaction = call.answerable(status, details);
      if (transaction) return call.respond(transaction, status, details);
    }
    throw new UserError(`${this.name} has no ${details.method ?? 'request'} to answer`);
  }

  private request(method: string, details: RequestDetails): Promise<SipResponse> | undefined {
    const to = details.to ?? details.uri;
    if (to !== undefined) return this.start(method, to, details);
    const call = this.callsLatestFirst(details.call).find(({ initial }) => initial.method !== 'MESSAGE');
    if (!call) throw new UserError(`${this.name} has no call in which to send ${method}; a new request needs "to"`);
    return call.request(method, details);
  }

  private start(method: string, to: string, details: RequestDetails): Promise<SipResponse> {
    const { config, host } = this.context;
    if (!this.gateway) throw new UserError('signalbox.yaml has no "sip" section with a UDP or TCP listener');
    const request = new SipRequest(method, details.uri ?? addressUri(addressOf(to)) ?? to);
    const route = details.route ?? config.route;
    if (route !== undefined) {
      const own = `<sip:${this.gateway};lr${route && `;${route}`}>`;
      request.set('Route', [own, `<sip:${this.site.address};lr;odi=${host.random.token()}>`]);
    }
    request
      .set('Max-Forwards', '70')
      .set('From', addressOf(details.from ?? config.number ?? `sip:${this.name}@${DOMAIN}`))
      .set('To', addressOf(to))
      .set('Call-ID', host.random.token())
      .set('CSeq', `1 ${method}`);
    if (method === 'INVITE') request.set('Supported', '100rel');
    const headers = { ...config.headers, ...details.headers };
    return this.addCall(request, true).start({ ...details, headers }, `sip:${this.gateway}`);
  }

  private addCall(request: SipRequest, isOutgoing: boolean): Call {
    const call = new Call(this, request.method === 'INVITE' ? ++this.callCount : 0, request, isOutgoing);
    this.calls.add(call);
    return call;
  }

  private callsLatestFirst(number: number | undefined): Call[] {
    return [...this.calls].filter((call) => number === undefined || call.number === number).reverse();
  }
}

/** A number, a user name, a URI or a whole header value, as the value of From or To. */
function addressOf(text: string): string {
  if (text.includes('<')) return text;
  if (NUMBER.test(text)) return `<sip:${text.replace(/[-.() ]/g, '').replaceAll('#', '%23')}@${DOMAIN};user=phone>`;
  return text.includes(':') ? `<${text}>` : `<sip:${text.includes('@') ? text : `${text}@${DOMAIN}`}>`;
}
