import { eraseTpduText } from '../sms/hide-text.ts';
import { MalformedError } from './ber/reader.ts';
import { decodeM3ua, decodeProtocolData, HEADER_SIZE, Parameter } from './m3ua/message.ts';
import { decodeError } from './operations/errors.ts';
import { decodeSccp } from './sccp/message.ts';
import type { RawComponent } from './tcap/component.ts';
import { contextNamedIn, operationIn } from './tcap/describe.ts';
import { decodeTcap, type TcapMessage } from './tcap/message.ts';
import { decodeParameter } from './tcap/parameters.ts';

/** A copy in which short message and USSD text is overwritten, and with it whatever cannot be read. */
export function withoutM3uaText(original: Buffer): Buffer {
  // Decoded octets are views of the copy, so filling them changes it.
  const bytes = Buffer.from(original);
  orBlank(bytes.subarray(HEADER_SIZE), () => {
    const protocolData = decodeM3ua(bytes).parameters.get(Parameter.protocolData);
    if (!protocolData) return;
    const { data } = decodeSccp(decodeProtocolData(protocolData).data);
    orBlank(data, () => {
      const message = decodeTcap(data);
      for (const component of message.components) hideIn(component, message);
    });
  });
  return bytes;
}

function hideIn(component: RawComponent, message: TcapMessage): void {
  const { type, code = -1, parameter } = component;
  if (type === 'malformed') throw new MalformedError('a component cannot be read');
  if (!parameter) return;
  if (type === 'error') {
    // After its type and cause, a report may have user data.
    decodeError(code, parameter, 3).diagnosticInfo?.subarray(2).fill(0);
    return;
  }
  const operation = operationIn(component, contextNamedIn(message));
  orBlank(parameter, () => {
    if (!operation) throw new MalformedError('the operation is not known');
    const part = type === 'invoke' ? 'argument' : 'result';
    const { smRpUi, ussdString }: { smRpUi?: Buffer; ussdString?: Buffer } = decodeParameter(
      operation,
      part,
      parameter,
      3,
    );
    if (smRpUi) eraseTpduText(smRpUi, (operation === 'moForwardSM') === (part === 'argument') ? 'mo' : 'mt');
    ussdString?.fill(0);
  });
}

function orBlank(bytes: Buffer, hide: () => void): void {
  try {
    hide();
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    bytes.fill(0);
  }
}
