import { messageOf, UserError } from '../../host/errors.ts';
import { addressUri } from '../../protocols/sip/message/address.ts';
import { formatSmsAddress, smsAddress } from '../../protocols/sms/address.ts';
import { composeSms } from '../../protocols/sms/compose.ts';
import { decodeTpdu } from '../../protocols/sms/decode-tpdu.ts';
import { describeRp } from '../../protocols/sms/describe.ts';
import { encodeTpdu } from '../../protocols/sms/encode-tpdu.ts';
import {
  decodeRp,
  encodeRp,
  RpCause,
  type RpCauseName,
  type RpData,
  type RpMessage,
  rpCauseName,
  SMS_CONTENT_TYPE,
} from '../../protocols/sms/rp.ts';
import { Turns } from '../behaviour.ts';
import type { Data } from '../peer.ts';
import type { PlainSip, SipAgent, SipBehaviour } from '../sip/extension.ts';
import { Inbox } from './inbox.ts';
import type { PhoneConfig, ReportDetails, TextDetails } from './phone-schema.ts';

const SERVICE_CENTRE = '+447700900999';
/** TP-Failure-Cause (TS 23.040 §9.2.3.22). */
const MEMORY_FULL = 0xd3;
const UNSPECIFIED = 0xff;

type Headers = TextDetails['headers'];

interface Delivery {
  readonly reference: number;
  readonly callId: string;
  readonly gateway: string;
}

/** The SM-over-IP sender and receiver of TS 24.341 §5.3.1 and §5.3.2. */
export class Phone implements SipBehaviour {
  private readonly inbox = new Inbox();
  private readonly turns = new Turns();
  /** By RP reference: sends the next part of a long text. */
  private readonly onAck = new Map<number, () => void>();
  private lastReference = 0;
  private lastDelivery: Delivery | undefined = undefined;
  private hasRefusedForMemory = false;

  constructor(private readonly agent: SipAgent) {}

  private get config(): PhoneConfig {
    return this.agent.context.config;
  }

  send(name: string, details: Data): void {
    const { headers } = details as TextDetails;
    if (name === 'text') this.text(details);
    else if (name === 'RP-SMMA') this.post(encodeRp({ type: name, direction: 'mo', reference: this.next() }), headers);
    else if (this.lastDelivery) this.report(this.lastDelivery, details);
    else throw new UserError(`${this.agent.context.name} has had no delivery to report on`);
  }

  handle(request: PlainSip, reply: (status: number) => void): boolean {
    if (request.method !== 'MESSAGE' || request.contentType !== SMS_CONTENT_TYPE) return false;
    const rp = readRp(request.body);
    reply(rp ? 200 : 400);
    if (rp?.direction !== 'mt') return true;
    const cause = rp.type === 'RP-ERROR' ? (rpCauseName(rp.cause) ?? rp.cause) : undefined;
    const hex = rp.type === 'RP-SMMA' ? undefined : rp.tpdu?.toString('hex');
    const data = { ...describeRp(request.body), cause, tpduHex: hex, inReplyTo: request.header('In-Reply-To') };
    this.agent.context.received(rp.type, data, [rp.type, cause].join(' ').trim());
    if (rp.type === 'RP-DATA') return this.take(rp, request);
    const sendNextPart = this.onAck.get(rp.reference);
    this.onAck.delete(rp.reference);
    if (rp.type === 'RP-ACK') sendNextPart?.();
    return true;
  }

  /** TS 23.040 §3.2.6: a phone that has refused a message says when it has room again. */
  changed(): void {
    if (!this.hasRefusedForMemory || this.config.memoryFull) return;
    this.hasRefusedForMemory = false;
    this.send('RP-SMMA', {});
  }

  state(): Data {
    return { inbox: this.inbox.messages };
  }

  private text(details: TextDetails): void {
    const { headers, serviceCentre: number = this.config.serviceCentre ?? SERVICE_CENTRE } = details;
    if (details.rp !== undefined) return void this.post(fromHex(details.rp), headers);
    const tpdus = details.tpdu === undefined ? this.compose(details) : [fromHex(details.tpdu)];
    const serviceCentre = number ? smsAddress(number) : undefined;
    const sendNext = () => {
      const tpdu = tpdus.shift();
      if (!tpdu) return;
      const reference = this.next();
      this.onAck.set(reference, sendNext);
      this.post(encodeRp({ type: 'RP-DATA', direction: 'mo', reference, serviceCentre, tpdu }), headers);
    };
    if (details.to) this.agent.context.sent('text', { to: details.to, text: details.text }, `text to ${details.to}`);
    sendNext();
  }

  private compose({
    to = '',
    text = '',
    data,
    protocolId = 0,
    statusReport = false,
    ...coding
  }: TextDetails): Buffer[] {
    const first = this.lastReference + 1;
    const submit = { type: 'SMS-SUBMIT', recipient: smsAddress(to), protocolId, statusReport } as const;
    try {
      const parts = composeSms(data === undefined ? text : fromHex(data), { ...coding, reference: first & 0xff });
      return parts.map((part, index) => encodeTpdu({ ...submit, ...part, reference: (first + index) & 0xff }));
    } catch (error) {
      throw new UserError(messageOf(error));
    }
  }

  private take({ reference, tpdu }: RpData, request: PlainSip): true {
    const gateway = addressUri(request.header('P-Asserted-Identity') ?? request.header('From') ?? '') ?? '';
    const delivery = { reference, gateway, callId: request.header('Call-ID') ?? '' };
    this.lastDelivery = delivery;
    const { memoryFull, report = 'RP-ACK', reportAfter } = this.config;
    if (memoryFull) this.hasRefusedForMemory = true;
    const answer = memoryFull ? 'MEMORY_CAPACITY_EXCEEDED' : this.turns.next(report);
    if (answer === 'none') return true;
    const cause = answer === 'RP-ACK' ? this.show(tpdu) : answer;
    this.agent.context.after(reportAfter, () => this.report(delivery, cause ? { cause } : {}));
    return true;
  }

  /** Gives the cause if it cannot. */
  private show(bytes: Buffer): RpCauseName | undefined {
    const { context } = this.agent;
    try {
      const tpdu = decodeTpdu(bytes, 'mt');
      const message = tpdu.type === 'SMS-DELIVER' && this.inbox.add(tpdu);
      if (message) context.received('text', message, `text from ${message.from}`);
      if (tpdu.type !== 'SMS-STATUS-REPORT') return undefined;
      const { reference, status, recipient } = tpdu;
      context.received('statusReport', { reference, status, to: formatSmsAddress(recipient) }, `status ${status}`);
      return undefined;
    } catch {
      return 'PROTOCOL_ERROR';
    }
  }

  private report(delivery: Delivery, { cause: name, headers, reference = delivery.reference }: ReportDetails): void {
    const cause = name === undefined ? undefined : RpCause[name as RpCauseName];
    const failureCause = cause && (cause === RpCause.MEMORY_CAPACITY_EXCEEDED ? MEMORY_FULL : UNSPECIFIED);
    const common = {
      direction: 'mo',
      reference,
      tpdu: encodeTpdu({ type: 'SMS-DELIVER-REPORT', failureCause }),
    } as const;
    const rp = encodeRp(cause ? { type: 'RP-ERROR', cause, ...common } : { type: 'RP-ACK', ...common });
    this.post(rp, { 'In-Reply-To': delivery.callId, ...headers }, delivery.gateway);
  }

  private post(body: Buffer, headers: Headers = {}, to = this.config.serviceCentre ?? SERVICE_CENTRE): void {
    const { number = '' } = this.agent;
    const from = /^\d+$/.test(number) ? { from: `+${number}` } : {};
    void this.agent.request('MESSAGE', { to, ...from, headers, contentType: SMS_CONTENT_TYPE, body });
  }

  private next(): number {
    this.lastReference = (this.lastReference + 1) & 0xff;
    return this.lastReference;
  }
}

function fromHex(hex: string): Buffer {
  return Buffer.from(hex.replace(/\s/g, ''), 'hex');
}

function readRp(body: Buffer): RpMessage | undefined {
  try {
    return decodeRp(body);
  } catch {
    return undefined;
  }
}
