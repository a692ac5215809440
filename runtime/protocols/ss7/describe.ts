import {
  decodeM3ua,
  decodeProtocolData,
  ErrorCode,
  Kind,
  nameOf,
  numbersOf,
  Parameter,
  SERVICE_SCCP,
  TRAFFIC_MODES,
} from './m3ua/message.ts';
import { decodeSccp, RETURN_CAUSES } from './sccp/message.ts';
import { describeTcap } from './tcap/describe.ts';
import { type Description, orHex } from './to-json.ts';

export { describeTcap };

/** An M3UA message as JSON, with every layer inside it. */
export function describeM3ua(bytes: Buffer): Description {
  const message = decodeM3ua(bytes);
  const { kind, parameters } = message;
  const description: Description = { type: nameOf(Kind, kind) ?? `class ${kind >> 8} type ${kind & 0xff}` };
  for (const [tag, value] of parameters) {
    description[nameOf(Parameter, tag) ?? `parameter${tag}`] = describeParameter(tag, value, numbersOf(message, tag));
  }
  return description;
}

function describeParameter(tag: number, value: Buffer, numbers: number[]): unknown {
  const [first = 0] = numbers;
  switch (tag) {
    case Parameter.protocolData: {
      const { data, ...label } = decodeProtocolData(value);
      if (label.si !== SERVICE_SCCP) return { ...label, data: data.toString('hex') };
      return { ...label, sccp: orHex(data, describeSccp) };
    }
    case Parameter.infoString:
      return value.toString('utf8');
    case Parameter.errorCode:
      return nameOf(ErrorCode, first) ?? first;
    case Parameter.trafficMode:
      return nameOf(TRAFFIC_MODES, first) ?? first;
    case Parameter.status:
      return { type: first >>> 16, information: first & 0xffff };
    case Parameter.affectedPointCode:
      return numbers.map((number) => ({ mask: number >>> 24, pointCode: number & 0xff_ffff }));
    case Parameter.routingContext:
      return numbers;
    case Parameter.aspId:
    case Parameter.correlationId:
    case Parameter.networkAppearance:
      return first;
    default:
      return value.toString('hex');
  }
}

export function describeSccp(bytes: Buffer): Description {
  const { data, returnCause, ...message } = decodeSccp(bytes);
  const { segmentation } = message;
  const isPart = segmentation && (!segmentation.first || segmentation.remaining > 0);
  return {
    ...message,
    returnCause: RETURN_CAUSES[returnCause ?? -1] ?? returnCause,
    tcap: isPart ? { hex: data.toString('hex'), error: 'this is one segment of several' } : orHex(data, describeTcap),
  };
}
