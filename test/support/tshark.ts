import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The headers that text2pcap puts before each message, so that tshark picks the dissector. */
const FRAMINGS = {
  sip: ['-u', '5060,5060'],
  diameter: ['-T', '3868,3868'],
  m3ua: ['-S', '2905,2905,3'],
};

export interface Dissected {
  /** Each field that was asked for, with every value that it has in the packet. */
  fields: Record<string, string[]>;
  protocols: string[];
  /** Malformed marks, and expert notes of warning level or above. */
  complaints: string[];
}

const EXPERT_WARNING = 0x600000;

/** Has tshark read each message as one packet. It is slow to start, so give it all of a test's messages at once. */
export function dissect(
  framing: keyof typeof FRAMINGS,
  messages: Buffer[],
  fields: string[] = [],
  options: string[] = [],
) {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-tshark-'));
  try {
    const dump = messages.map((bytes) => `000000 ${bytes.toString('hex').replace(/../g, '$& ')}\n`).join('');
    writeFileSync(join(folder, 'dump.txt'), dump);
    execFileSync('text2pcap', ['-q', ...FRAMINGS[framing], 'dump.txt', 'dump.pcap'], { cwd: folder, stdio: 'pipe' });
    return dissectFile(join(folder, 'dump.pcap'), fields, options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function dissectFile(capture: string, fields: string[] = [], options: string[] = []): Dissected[] {
  const own = ['frame.protocols', '_ws.malformed', '_ws.expert.severity', '_ws.expert.message'];
  const selection = [...new Set([...own, ...fields])].flatMap((field) => ['-e', field]);
  const output = execFileSync('tshark', ['-n', '-r', capture, ...options, '-T', 'json', ...selection], {
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  });
  return JSON.parse(output.toString()).map(({ _source: { layers } }) => ({
    fields: Object.fromEntries(fields.map((field) => [field, layers[field] ?? []])),
    protocols: layers['frame.protocols'][0].split(':'),
    complaints: [
      ...(layers['_ws.malformed'] ?? []),
      ...(layers['_ws.expert.message'] ?? []).filter(
        (_message, index) => Number(layers['_ws.expert.severity'][index]) >= EXPERT_WARNING,
      ),
    ],
  }));
}
