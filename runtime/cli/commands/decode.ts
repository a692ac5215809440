import { buffer } from 'node:stream/consumers';
import { decodeText } from '../../../dsl/text/decode.ts';
import { messageOf, UserError } from '../../host/errors.ts';
import { ExitStatus, printJson } from '../command.ts';
import { LAYERS } from '../layers.ts';

export async function run(operands: string[], { layer }: { layer: string }): Promise<number> {
  const bytes = parseHex(operands[0] === '-' ? decodeText(await buffer(process.stdin)) : operands.join(' '));
  const decode = await LAYERS[layer]?.();
  try {
    printJson(decode?.(bytes));
  } catch (error) {
    throw new UserError(`cannot decode this as ${layer}: ${messageOf(error)}`);
  }
  return ExitStatus.Fine;
}

/** Takes hex as tools print it: with spaces, colons, commas or `0x`. */
function parseHex(text: string): Buffer {
  const digits = text.replace(/\b0x|\\x|[\s:,-]/gi, '');
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (stray)
    throw new UserError(`${JSON.stringify(stray[0])} in byte ${(stray.index >> 1) + 1} is not a hexadecimal digit`);
  if (digits === '') throw new UserError('the hex is empty');
  if (digits.length % 2 === 1) throw new UserError(`the hex has an odd number of digits, ${digits.length}`);
  return Buffer.from(digits, 'hex');
}
