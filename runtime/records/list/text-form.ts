import type { DecodedAvp } from '../../protocols/diameter/codec/avp-list.ts';
import { describeValue } from '../../protocols/diameter/codec/describe.ts';
import { type Form, isoTime } from './form.ts';
import { childrenOf } from './listed-record.ts';

/** The layout of Sentinel's List CDRs tool. */
export function textForm(showsProtocol: boolean): Form {
  const block = (timeMs: number, title: string, fields: Record<string, unknown>) => {
    const lines = Object.entries(fields).map(([name, value]) => `  ${name}=${printable(String(value))}`);
    return `${isoTime(timeMs)} ${title} {\n${lines.join(',\n')}\n}\n`;
  };
  return {
    header: ({ timeMs, format, version, nodeName, nodeId }) =>
      block(timeMs, 'Header', { format, version, nodeName, nodeId }),
    footer: ({ timeMs, records, recovered, tornBytes }) =>
      block(timeMs, 'Footer', recovered ? { records, recovered, tornBytes } : { records }),
    record(record, avps) {
      const lines = avps.entries().map((avp, index) => {
        const source = showsProtocol ? record.avps[index] : undefined;
        return avpText(avp, '    ', source ? printable(`(${source.interfaceName},${source.specRevision})`) : '');
      });
      return `${isoTime(record.timeMs)} AvpCdr {\n  avps=[\n${lines.join(',\n')}\n  ]\n}\n`;
    },
  };
}

function avpText(avp: DecodedAvp, indent: string, protocol: string): string {
  const { definition, code, vendor, value } = avp;
  if (!definition) {
    const ascii = (value as Buffer).toString('latin1').replace(/[^ -~]/g, '.');
    return `${indent}Undefined-AVP${protocol}[code=${code},vendor=${vendor},hex=${spacedHex(value as Buffer)},ascii=${ascii}]`;
  }
  const start = `${indent}${definition.name}${protocol}[`;
  const children = childrenOf(avp)?.entries();
  if (children?.length === 0) return `${start}]`;
  if (children)
    return `${start}\n${children.map((child) => avpText(child, `${indent}  `, '')).join(',\n')}\n${indent}]`;
  if (definition.values && typeof value === 'string') return `${start}${value}(${definition.values[value]})]`;
  const described = String(describeValue(avp));
  return `${start}${Buffer.isBuffer(value) && described === value.toString('hex') && definition.name !== 'MSISDN' ? spacedHex(value) : printable(described)}]`;
}

function spacedHex(bytes: Buffer): string {
  return bytes.toString('hex').replace(/(..)(?!$)/g, '$1 ');
}

/** Records hold text from the network, which must not be able to drive a terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
