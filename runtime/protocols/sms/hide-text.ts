import { decodeTpdu } from './decode-tpdu.ts';
import { decodeRp } from './rp.ts';
import type { SmsDirection } from './tpdu.ts';

/** Overwrites the text or data in a TPDU with zeros, in place. One that cannot be read is overwritten whole. */
export function eraseTpduText(bytes: Buffer, direction: SmsDirection): void {
  try {
    const tpdu = decodeTpdu(bytes, direction);
    const content = tpdu.type === 'SMS-COMMAND' ? tpdu.data : tpdu.userData?.bytes;
    if (!content) return;
    const hasHeader = tpdu.type !== 'SMS-COMMAND' && tpdu.userData?.hasHeader;
    const headerLength = hasHeader ? (content[0] ?? 0) + 1 : 0;
    // A header that overruns the user data is no header. Whatever trails the user data goes too.
    bytes.fill(0, content.byteOffset - bytes.byteOffset + (headerLength > content.length ? 0 : headerLength));
  } catch {
    bytes.fill(0);
  }
}

/** A copy of an RP message without its text. */
export function withoutRpText(bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  try {
    const message = decodeRp(copy);
    if (message.type === 'RP-SMMA' || !message.tpdu) return copy;
    eraseTpduText(copy.subarray(message.tpdu.byteOffset - copy.byteOffset), message.direction);
    return copy;
  } catch {
    return copy.fill(0);
  }
}
