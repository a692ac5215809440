import { isUtf8 } from 'node:buffer';
import { commandAbbreviation, commandName } from '../dictionary/commands.ts';
import { type AvpList, type DecodedAvp, isOpened } from './avp-list.ts';
import { CommandFlag, type DiameterMessage } from './message.ts';

/** These OctetStrings hold text by their definitions. */
const TEXT_OCTETS = new Set(['User-Data', 'Service-Indication', 'Visited-Network-Identifier', 'DSAI-Tag']);

export function describeDiameter(message: DiameterMessage): object {
  const { command, application, hopByHop, endToEnd, flags, isRequest } = message;
  const name = commandName(command);
  return {
    command: name && `${name}-${isRequest ? 'Request' : 'Answer'}`,
    commandCode: command,
    application,
    flags: Object.entries(CommandFlag).flatMap(([flag, bit]) => (flags & bit ? [flag.toLowerCase()] : [])),
    hopByHop,
    endToEnd,
    avps: describeAvps(message.avps),
  };
}

/** Plain JSON by AVP name, with a list where an AVP repeats. 64-bit values are digit strings, and bytes are hex. */
export function describeAvps(avps: AvpList): Record<string, unknown> {
  const described: Record<string, unknown> = {};
  for (const avp of avps.entries()) {
    const name = avpLabel(avp);
    const value = describeValue(avp);
    const earlier = described[name];
    if (earlier === undefined) described[name] = value;
    else if (Array.isArray(earlier)) earlier.push(value);
    else described[name] = [earlier, value];
  }
  return described;
}

export function avpLabel({ definition, code, vendor }: DecodedAvp): string {
  return definition?.name ?? `AVP-${vendor}-${code}`;
}

export function describeValue({ definition, value }: DecodedAvp): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Date) return value.toISOString().replace('.000', '');
  if (!Buffer.isBuffer(value)) {
    return definition && isOpened(definition)
      ? describeAvps(value as AvpList)
      : (value as AvpList).bytes.toString('hex');
  }
  if (definition?.name === 'MSISDN')
    return value
      .toString('hex')
      .replace(/(.)(.)/g, '$2$1')
      .replace(/f$/, '');
  if (definition && TEXT_OCTETS.has(definition.name) && isUtf8(value)) return value.toString();
  if (definition) return value.toString('hex');
  const text = value.toString('latin1');
  return /^[ -~]+$/.test(text) ? { hex: value.toString('hex'), text } : { hex: value.toString('hex') };
}

/** One line for a ladder, such as `CCR DIRECT_DEBITING` or `CCA 2001`. */
export function summariseDiameter(message: DiameterMessage): string {
  const { avps, command, isRequest } = message;
  const detail = isRequest
    ? (avps.get('Requested-Action') ??
      avps.get('CC-Request-Type') ??
      avps.get('Accounting-Record-Type') ??
      avps.get('Data-Reference'))
    : message.resultCode;
  return `${commandAbbreviation(command, isRequest)} ${detail ?? ''}`.trimEnd();
}

/** Digits as the MSISDN AVP holds them: two to a byte, low half first (TS 29.329 section 6.3.2). */
export function msisdnAvpValue(digits: string): Buffer {
  return Buffer.from(`${digits}${digits.length % 2 ? 'f' : ''}`.replace(/(.)(.)/g, '$2$1'), 'hex');
}
