import { isIP } from 'node:net';
import type { Gateway } from '../gateway/gateway.ts';
import { isLoopback, parseEndpoint } from '../host/endpoint.ts';
import { UserError } from '../host/errors.ts';
import type { Host, Timer } from '../host/host.ts';
import type { Endpoint } from '../host/network.ts';
import { VirtualNetwork } from '../host/virtual/virtual-network.ts';
import { AREAS } from './areas.ts';
import { parseDuration } from './behaviour.ts';
import { checked, type PeerSpec } from './checks.ts';
import { merge, toJson } from './data.ts';
import type { Data, Peer, PeerContext, Sections } from './peer.ts';
import type { PeerMessage, PeerStatus } from './peer-message.ts';

const ANY_LOOPBACK_PORT = { address: '127.0.0.1', port: 0 };

interface Member extends PeerSpec {
  config: Data;
  peer?: Peer;
}

/** The simulated network of one script test or of the lab, and the messages that it has seen. */
export class PeerGroup {
  readonly messages: PeerMessage[] = [];
  private readonly members = new Map<string, Member>();
  private readonly sharedThings = new Map<object, Promise<{ stop?(): unknown }>>();
  private readonly timers = new Set<Timer>();
  private readonly startedAt: number;
  private sequence = 0;

  constructor(
    private readonly host: Host,
    private readonly subscribers: ReadonlyMap<string, Data>,
    private readonly keptMessages = Number.POSITIVE_INFINITY,
  ) {
    this.startedAt = host.clock.now();
  }

  /** Starts the peers, and points `sections` at them. */
  async start(specs: readonly PeerSpec[], sections: Sections): Promise<void> {
    for (const spec of specs) {
      const member: Member = { ...spec };
      this.members.set(spec.name, member);
      member.peer = await spec.kind.start(this.contextOf(member));
      member.peer.configure?.(sections);
    }
  }

  async connect(gateway: Gateway): Promise<void> {
    for (const { peer } of this.members.values()) await peer?.connect?.(gateway);
    for (const [number, data] of this.subscribers) {
      for (const { load } of AREAS.flatMap((area) => area.subscribers ?? [])) await load?.(number, data, gateway);
    }
  }

  get statuses(): PeerStatus[] {
    return [...this.members.values()].map(({ name, kind, config, peer }) => ({
      name,
      kind: kind.name,
      config,
      state: peer?.state?.() ?? {},
      sends: Object.keys(kind.sends),
    }));
  }

  /** The messages after `sequence`, as JSON can hold them. */
  plainMessages(sequence = 0): PeerMessage[] {
    return JSON.parse(toJson(this.messages.filter((message) => message.sequence > sequence)));
  }

  member(name: string): Readonly<Member> {
    const member = this.members.get(name);
    if (!member) throw new UserError(`there is no peer "${name}"; there are ${[...this.members.keys()].join(', ')}`);
    return member;
  }

  change(name: string, behaviour: Data): void {
    const member: Member = this.member(name);
    member.config = checked(member.kind.schema, merge(member.config, behaviour));
    member.peer?.changed?.();
  }

  hangUp(name: string): void {
    this.member(name).peer?.finish?.();
  }

  async stop(): Promise<void> {
    for (const timer of this.timers) timer.cancel();
    for (const { peer } of this.members.values()) await peer?.stop();
    for (const thing of await Promise.allSettled([...this.sharedThings.values()].reverse())) {
      if (thing.status === 'fulfilled') await thing.value.stop?.();
    }
  }

  private contextOf(member: Member): PeerContext {
    const report =
      (action: PeerMessage['action']) =>
      (name: string, data: Data = {}, summary = name) => {
        const atMs = this.host.clock.now() - this.startedAt;
        this.messages.push({ sequence: ++this.sequence, atMs, peer: member.name, action, name, summary, data });
        if (this.messages.length > this.keptMessages) this.messages.shift();
      };
    return {
      host: this.host,
      name: member.name,
      get config() {
        return member.config;
      },
      subscribers: this.subscribers,
      endpoint: (address, defaultPort) => this.endpoint(address, defaultPort),
      received: report('received'),
      sent: report('sent'),
      after: (delay, callback) => {
        if (delay === undefined) return callback();
        const timer = this.host.clock.after(parseDuration(delay), () => {
          this.timers.delete(timer);
          callback();
        });
        this.timers.add(timer);
      },
      shared: (key, create) => {
        if (!this.sharedThings.has(key)) this.sharedThings.set(key, Promise.resolve().then(create));
        return this.sharedThings.get(key) as never;
      },
    };
  }

  private endpoint(written: string | undefined, defaultPort = 0): Endpoint {
    const { network } = this.host;
    if (written === undefined) return ANY_LOOPBACK_PORT;
    const { address, port } = parseEndpoint(written) ?? { address: written, port: defaultPort };
    if (!(network instanceof VirtualNetwork)) return isLoopback(address) ? { address, port } : ANY_LOOPBACK_PORT;
    if (isIP(address)) return { address, port };
    const names = network.zone.addresses;
    const [resolved = `127.0.1.${names.size}`] = names.get(address.toLowerCase()) ?? [];
    names.set(address.toLowerCase(), [resolved]);
    return { address: resolved, port };
  }
}
