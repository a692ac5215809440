import { isIPv4, isIPv6 } from 'node:net';
import { parseEndpoint } from '../host/endpoint.ts';
import type { MessageStep, Trace } from './trace.ts';

/** Each packet names its dissector, so Wireshark reads it whatever the port or transport was (epan/exported_pdu.h). */
const LINKTYPE_WIRESHARK_UPPER_PDU = 252;
const Tag = { End: 0, Dissector: 12, Ipv4: 20, Ipv6: 22, Port: 25 } as const;
const SNAPSHOT_LENGTH = 262_144;

/** The messages of the traces that have a wire form, in the order of time, as a pcap file. */
export function toPcap(traces: readonly Trace[]): Buffer {
  const header = Buffer.alloc(24);
  header.writeUInt32BE(0xa1b2c3d4, 0);
  header.writeUInt16BE(2, 4);
  header.writeUInt16BE(4, 6);
  header.writeUInt32BE(SNAPSHOT_LENGTH, 16);
  header.writeUInt32BE(LINKTYPE_WIRESHARK_UPPER_PDU, 20);
  const packets = traces
    .flatMap(({ startedAt, steps }) =>
      steps.flatMap((step) => (step.kind === 'message' && step.base64 ? [{ time: startedAt + step.atMs, step }] : [])),
    )
    .sort((one, other) => one.time - other.time);
  return Buffer.concat([header, ...packets.map(({ time, step }) => packet(time, step))]);
}

function packet(time: number, { protocol, direction, local, remote, base64 = '' }: MessageStep): Buffer {
  const [source, destination] = direction === 'in' ? [remote, local] : [local, remote];
  const data = Buffer.concat([
    tag(Tag.Dissector, Buffer.from(protocol)),
    ...endTags(source, 0),
    ...endTags(destination, 1),
    tag(Tag.End, Buffer.alloc(0)),
    Buffer.from(base64, 'base64'),
  ]);
  const fields = [Math.floor(time / 1000), Math.floor((time % 1000) * 1000), data.length, data.length];
  return Buffer.concat([...fields.map(uint32), data]);
}

/** The tag of a destination is one more than that of a source. */
function endTags(text: string | undefined, side: 0 | 1): Buffer[] {
  const { address = '', port = 0 } = parseEndpoint(text ?? '') ?? {};
  const portTag = tag(Tag.Port + side, uint32(port));
  if (isIPv4(address)) return [tag(Tag.Ipv4 + side, Buffer.from(address.split('.').map(Number))), portTag];
  return isIPv6(address) ? [tag(Tag.Ipv6 + side, ipv6Bytes(address)), portTag] : [];
}

function ipv6Bytes(address: string): Buffer {
  // The URL parser writes a dotted tail as hexadecimal groups.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [head = '', tail = ''] = halves.map((half) =>
    half.replace(/([^:]+):?/g, (_all, group) => group.padStart(4, '0')),
  );
  return Buffer.from(head + tail.padStart(32 - head.length, '0'), 'hex');
}

function tag(type: number, value: Buffer): Buffer {
  const bytes = Buffer.alloc(4 + Math.ceil(value.length / 4) * 4);
  bytes.writeUInt16BE(type, 0);
  bytes.writeUInt16BE(bytes.length - 4, 2);
  value.copy(bytes, 4);
  return bytes;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
