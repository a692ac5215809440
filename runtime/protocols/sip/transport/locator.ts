import { isIP } from 'node:net';
import type { Host } from '../../../host/host.ts';
import type { SrvRecord } from '../../../host/network.ts';
import { parseSipUri, type SipUri } from '../message/uri.ts';
import { DEFAULT_PORTS, type Target, type Transport } from './flow.ts';

/** Node's resolver does not tell the time to live of NAPTR and SRV records. */
const CACHE_MS = 30_000;
const FAILURE_CACHE_MS = 2_000;
const MAX_CACHED_URIS = 4096;

const NAPTR_SERVICES: Readonly<Record<string, Transport>> = { 'SIP+D2U': 'udp', 'SIP+D2T': 'tcp', 'SIPS+D2T': 'tls' };
const SRV_PREFIXES: Readonly<Record<Transport, string>> = { udp: '_sip._udp', tcp: '_sip._tcp', tls: '_sips._tcp' };

interface Server extends Pick<SrvRecord, 'priority' | 'weight'> {
  readonly targets: readonly Target[];
}

interface Cached {
  expiresAt: number;
  servers: readonly Server[] | Promise<readonly Server[]>;
}

/** Finds where to send a request for a URI (RFC 3263 §4). */
export class Locator {
  private readonly literals = new Map<string, readonly Target[]>();
  private readonly names = new Map<string, Cached>();

  constructor(
    private readonly host: Host,
    /** The transports to consider when the URI names none, best first. */
    private readonly transports: readonly Transport[],
  ) {}

  /** The targets in the order to try them; at once, unless DNS must be asked. */
  locate(uriText: string): readonly Target[] | Promise<readonly Target[]> {
    const known = this.literals.get(uriText);
    if (known) return known;
    const uri = parseSipUri(uriText);
    const named = uri && namedTransport(uri);
    if (!uri?.host || named === 'unsupported') return [];
    const host = uri.parameters.get('maddr')?.replace(/^\[|\]$/g, '') ?? uri.host;
    if (isIP(host)) {
      const transport = named ?? this.transports[0] ?? 'udp';
      return remember(this.literals, uriText, [
        { transport, address: host, port: uri.port ?? DEFAULT_PORTS[transport] },
      ]);
    }
    const { servers } = this.lookUp(host, uri.port, named);
    return servers instanceof Promise ? servers.then((found) => this.order(found)) : this.order(servers);
  }

  private lookUp(host: string, port: number | undefined, transport: Transport | undefined): Cached {
    const { clock } = this.host;
    const key = `${host} ${port} ${transport}`;
    const old = this.names.get(key);
    if (old && old.expiresAt > clock.now()) return old;
    const stale = old && !(old.servers instanceof Promise) ? old.servers : [];
    // While DNS is slow or down, the last answer stays in use.
    const fresh = this.resolve(host, port, transport).catch(() => stale);
    const entry: Cached = { expiresAt: Number.POSITIVE_INFINITY, servers: stale.length > 0 ? stale : fresh };
    void fresh.then((servers) => {
      entry.servers = servers;
      entry.expiresAt = clock.now() + (servers.length > 0 ? CACHE_MS : FAILURE_CACHE_MS);
    });
    return remember(this.names, key, entry);
  }

  private async resolve(host: string, port: number | undefined, named: Transport | undefined): Promise<Server[]> {
    const { dns } = this.host.network;
    const serverAt = async (record: SrvRecord, transport: Transport): Promise<Server> => {
      const addresses = await dns.addresses(record.name);
      return {
        ...record,
        targets: addresses.map((address) => ({ transport, address, port: record.port, serverName: host })),
      };
    };
    if (port === undefined && host !== 'localhost') {
      for (const [transport, name] of await this.serviceNames(host, named)) {
        const records = (await dns.srv(name).catch(() => [])).filter((record) => record.name && record.name !== '.');
        if (records.length > 0) return Promise.all(records.map((record) => serverAt(record, transport)));
      }
    }
    const transport = named ?? this.transports[0] ?? 'udp';
    const server = await serverAt(
      { name: host, port: port ?? DEFAULT_PORTS[transport], priority: 0, weight: 0 },
      transport,
    );
    return server.targets.length > 0 ? [server] : [];
  }

  /** §4.1: the SRV names to ask for, best first. */
  private async serviceNames(host: string, named: Transport | undefined): Promise<[Transport, string][]> {
    const records = named ? [] : await this.host.network.dns.naptr(host).catch(() => []);
    const offered = records
      .toSorted((a, b) => a.order - b.order || a.preference - b.preference)
      .flatMap(({ service, replacement }): [Transport, string][] => {
        const transport = NAPTR_SERVICES[service.toUpperCase()];
        return transport && this.transports.includes(transport) ? [[transport, replacement]] : [];
      });
    if (offered.length > 0) return offered;
    return (named ? [named] : this.transports).map((transport) => [transport, `${SRV_PREFIXES[transport]}.${host}`]);
  }

  /** RFC 2782: by priority, then at random in proportion to weight. */
  private order(servers: readonly Server[]): readonly Target[] {
    if (servers.length === 1) return servers[0]?.targets ?? [];
    const draw = (weight: number) => (this.host.random.integer(2 ** 30) / 2 ** 30) ** (1 / (weight + 0.01));
    return servers
      .map((server) => ({ server, lot: draw(server.weight) }))
      .sort((a, b) => a.server.priority - b.server.priority || b.lot - a.lot)
      .flatMap(({ server }) => server.targets);
  }
}

function namedTransport({ scheme, parameters }: SipUri): Transport | 'unsupported' | undefined {
  if (scheme === 'sips') return 'tls';
  const name = parameters.get('transport')?.toLowerCase();
  return name === undefined || name === 'udp' || name === 'tcp' || name === 'tls' ? name : 'unsupported';
}

function remember<Value>(cache: Map<string, Value>, key: string, value: Value): Value {
  if (cache.size >= MAX_CACHED_URIS) cache.clear();
  cache.set(key, value);
  return value;
}
