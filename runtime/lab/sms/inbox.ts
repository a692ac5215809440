import { formatSmsAddress } from '../../protocols/sms/address.ts';
import { readDataCoding } from '../../protocols/sms/data-coding.ts';
import type { SmsDeliver } from '../../protocols/sms/tpdu.ts';
import { concatenationOf, readSmsContent } from '../../protocols/sms/user-data.ts';
import type { Data } from '../peer.ts';

const MAX_KEPT = 100;

/** What a phone shows: whole messages, put together from their parts. */
export class Inbox {
  readonly messages: Data[] = [];
  private readonly unfinished = new Map<string, Map<number, string | Buffer>>();

  /** The whole message, once its last part is in. */
  add({ sender, userData, dataCoding }: SmsDeliver): Data | undefined {
    const { header, body } = readSmsContent(userData, dataCoding);
    const { reference = 0, parts = 1, part = 1 } = concatenationOf(header) ?? {};
    const from = formatSmsAddress(sender);
    const key = `${from}/${reference}/${parts}`;
    const received = (this.unfinished.get(key) ?? new Map<number, string | Buffer>()).set(part, body);
    this.unfinished.set(key, received);
    if (received.size < parts) return undefined;

    this.unfinished.delete(key);
    const bodies = [...received].sort(([one], [other]) => one - other).map(([, each]) => each);
    const content = typeof body === 'string' ? { text: bodies.join('') } : { data: bodies.map(hexOf).join('') };
    const { alphabet, messageClass } = readDataCoding(dataCoding);
    const message = { from, ...content, parts, alphabet, messageClass };
    if (this.messages.push(message) > MAX_KEPT) this.messages.shift();
    return message;
  }
}

function hexOf(body: string | Buffer): string {
  return Buffer.from(body).toString('hex');
}
