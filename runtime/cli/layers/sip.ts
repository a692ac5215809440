import { describeSip } from '../../protocols/sip/message/describe.ts';
import { parseSipMessage } from '../../protocols/sip/message/parse.ts';

export function decodeSip(bytes: Buffer): object {
  return describeSip(parseSipMessage(bytes));
}
