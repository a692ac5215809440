import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '../../dsl/text/decode.ts';
import { YamlFile } from '../../dsl/text/yaml-file.ts';
import type { Gateway } from '../gateway/gateway.ts';
import { UserError } from '../host/errors.ts';
import type { Host } from '../host/host.ts';
import { AREAS } from './areas.ts';
import { checked, checkPeers, checkSending, checkSubscribers, Mistake } from './checks.ts';
import { merge } from './data.ts';
import type { Data, Sections } from './peer.ts';
import { PeerGroup } from './peer-group.ts';
import type { PeerMessage, PeerStatus } from './peer-message.ts';
import { withDefaults } from './sections.ts';

const KEPT_MESSAGES = 1000;
const LAB_FILE = 'lab.yaml';
const LAB_FILE_SCHEMA = {
  type: 'object',
  properties: { peers: { type: 'object' }, subscribers: { type: 'object' } },
  additionalProperties: false,
};

/** The simulated network of `serve --lab`: the peers of script tests, on loopback and in real time. */
export class Lab {
  private constructor(
    private readonly peers: PeerGroup,
    /** Those of `signalbox.yaml`, pointing at the peers. */
    readonly sections: Sections,
  ) {}

  static async start(host: Host, directory: string, configured: Readonly<Record<string, unknown>>): Promise<Lab> {
    const sections = structuredClone(configured) as Sections;
    const { specs, subscribers } = await readSetup(directory, sections);
    for (const area of AREAS) area.isolate?.(sections, 'lab');
    const peers = new PeerGroup(host, subscribers, KEPT_MESSAGES);
    try {
      await peers.start(specs, sections);
      return new Lab(peers, withDefaults(sections, directory));
    } catch (error) {
      await peers.stop();
      throw error;
    }
  }

  get statuses(): PeerStatus[] {
    return this.peers.statuses;
  }

  get cursor(): number {
    return this.peers.messages.at(-1)?.sequence ?? 0;
  }

  connect(gateway: Gateway): Promise<void> {
    return this.peers.connect(gateway);
  }

  messagesAfter(sequence: number): PeerMessage[] {
    return this.peers.plainMessages(sequence);
  }

  async send(peerName: string, name: string, details: Data): Promise<void> {
    // Without an SS7 side there is no service centre, so phones text each other in plain SIP.
    if (name === 'text' && !this.sections.ss7)
      return this.send(peerName, 'MESSAGE', { to: details.to, body: details.text });
    const { kind, peer } = this.peers.member(peerName);
    await peer?.send?.(name, checkSending(kind, name, details));
  }

  change(peerName: string, behaviour: Data): void {
    this.peers.change(peerName, behaviour);
  }

  hangUp(peerName: string): void {
    this.peers.hangUp(peerName);
  }

  stop(): Promise<void> {
    return this.peers.stop();
  }
}

/** The lab's `peers` and `subscribers` as a test writes them: the standard ones, with `lab.yaml` on top. */
export async function labSetup(directory: string, sections: Readonly<Record<string, unknown>>) {
  return (await readSetup(directory, sections as Sections)).written;
}

async function readSetup(directory: string, sections: Sections) {
  const standard = AREAS.map((area): Data => area.lab?.(sections) ?? {}).reduce(merge, {});
  const bytes = await readFile(join(directory, LAB_FILE)).catch(() => Buffer.alloc(0));
  const yaml = new YamlFile(LAB_FILE, decodeText(bytes));
  try {
    const own = yaml.value({});
    const [problem] = yaml.diagnostics;
    if (problem) throw new UserError(`${LAB_FILE}:${problem.line}:${problem.column}: ${problem.message}`);
    const { peers = {}, subscribers = {} } = merge(standard, checked(LAB_FILE_SCHEMA, own));
    const written = { peers: peers as Data, subscribers: subscribers as Data };
    return { written, specs: checkPeers(written.peers), subscribers: checkSubscribers(written.subscribers) };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const { line, column } = yaml.locate(error.path, error.atKey);
    throw new UserError(`${LAB_FILE}:${line}:${column}: ${error.message}`);
  }
}
