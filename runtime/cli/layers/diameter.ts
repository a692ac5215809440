import { describeDiameter } from '../../protocols/diameter/codec/describe.ts';
import { decodeMessage } from '../../protocols/diameter/codec/message.ts';

export function decodeDiameter(bytes: Buffer): object {
  return describeDiameter(decodeMessage(bytes));
}
