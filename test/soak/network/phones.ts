import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { smsAddress } from '../../../runtime/protocols/sms/address.ts';
import { decodeRp, encodeRp, SMS_CONTENT_TYPE } from '../../../runtime/protocols/sms/rp.ts';
import { RawAgent, RawMessage } from '../../support/raw-sip.ts';
import { ACKNOWLEDGED, ANSWER_AFTER_MS, type Ledger } from './ledger.ts';

export const NUMBERS = Array.from({ length: 200 }, (_, index) => `447700900${700 + index}`);
const RETRANSMIT_AT_MS = [500, 1500, 3500];

/** Phones behind a front end that sends each request to either gateway, even a report, and even to a dead one. */
export class Phones {
  private readonly socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 });
  private readonly agent = new RawAgent('127.0.0.1:5070');
  private readonly transactions = new Map();
  private readonly submissions = new Map();
  private readonly seen = new Set();

  constructor(private readonly ledger: Ledger) {}

  async start() {
    this.socket.on('message', (bytes, from) => this.receive(new RawMessage(bytes), from.port));
    await once(this.socket.bind(5070, '127.0.0.1'), 'listening');
  }

  async registerAll() {
    for (const number of NUMBERS) {
      const To = `<tel:+${number}>`;
      const own = this.agent.request('REGISTER', { To, Contact: '<sip:192.0.2.1>;+g.3gpp.smsip;expires=3600' });
      const headers = { To, Expires: 3600, 'Content-Type': 'message/sip' };
      const status = await this.send(randomInt(2), 'REGISTER', number, headers, own.bytes);
      if (status !== 200) throw new Error(`the registration of ${number} got ${status}`);
    }
  }

  async submit() {
    const message = this.ledger.add('submission', randomInt(2));
    const serviceCentre = smsAddress('+447700900100');
    const body = encodeRp({ type: 'RP-DATA', direction: 'mo', reference: 1, serviceCentre, tpdu: message.tpdu });
    this.submissions.set(message.id, message);
    const number = NUMBERS[randomInt(NUMBERS.length)];
    const status = await this.send(message.gateway, 'MESSAGE', number, { 'Call-ID': message.id }, body);
    if (status >= 300) message.end(`SIP ${status}`);
  }

  private send(gateway, method, number, headers, body) {
    const identity = { From: `<tel:+${number}>;tag=1`, 'P-Asserted-Identity': `<tel:+${number}>` };
    const all = { ...identity, 'Content-Type': SMS_CONTENT_TYPE, ...headers };
    const request = this.agent.request(method, all, body, 'sip:ipsmgw.example.com');
    const callId = request.header('Call-ID');
    const transmit = () =>
      this.transactions.has(callId) && this.socket.send(request.bytes, 5060 + 100 * gateway, '127.0.0.1');
    return new Promise((resolve) => {
      this.transactions.set(callId, resolve);
      transmit();
      for (const delayMs of RETRANSMIT_AT_MS) setTimeout(transmit, delayMs);
    });
  }

  private receive(message: RawMessage, port: number) {
    const callId = message.header('Call-ID');
    if (message.name !== 'MESSAGE') {
      this.transactions.get(callId)?.(Number.parseInt(message.name, 10));
      return this.transactions.delete(callId);
    }
    this.socket.send(this.agent.response(message, 200).bytes, port, '127.0.0.1');
    if (this.seen.has(callId)) return;
    this.seen.add(callId);
    const rp = decodeRp(message.body);
    if (rp.type !== 'RP-DATA') {
      const outcome = rp.type === 'RP-ACK' ? ACKNOWLEDGED : `RP-ERROR ${rp.cause}`;
      return this.submissions.get(message.header('In-Reply-To')).end(outcome);
    }
    this.ledger.arrived(rp.tpdu);
    const report = Buffer.of(2, rp.reference, 0x41, 2, 0, 0);
    const [number] = /\d+/.exec(message.start);
    setTimeout(() => this.send(randomInt(2), 'MESSAGE', number, { 'In-Reply-To': callId }, report), ANSWER_AFTER_MS);
  }
}
