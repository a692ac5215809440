import { formatEndpoint } from '../../../host/endpoint.ts';
import type { Random, Timer } from '../../../host/host.ts';
import type { Endpoint, TlsOptions } from '../../../host/network.ts';
import { DiameterApplication } from '../dictionary/commands.ts';
import { type Link, supports } from './link.ts';

export interface PeerOptions {
  /** Where to connect. Without it, the peer connects to this node. */
  readonly remote?: Endpoint | undefined;
  readonly tls?: TlsOptions | undefined;
  /** The Origin-Host that it must give. */
  readonly host?: string | undefined;
  /** The realms that it serves, or `*`. Without them: its own realm, or every realm if it is a relay. */
  readonly realms?: readonly string[] | undefined;
  /** Peers with the lowest priority that can be reached share the requests by weight. */
  readonly priority?: number | undefined;
  readonly weight?: number | undefined;
}

/** A row of the peer table (RFC 6733 section 2.6). It outlives its links. */
export class Peer {
  readonly name: string;
  link: Link | undefined = undefined;
  redial: Timer | undefined = undefined;
  /** Why it is not connected. */
  fault: string | undefined = undefined;
  private readonly realms: readonly string[] | undefined;

  constructor(
    readonly options: PeerOptions,
    /** False for a stranger that connected, which is forgotten when it leaves. */
    readonly isConfigured = true,
  ) {
    this.name = options.host?.toLowerCase() ?? (options.remote ? formatEndpoint(options.remote) : '');
    this.realms = options.realms?.map((realm) => realm.toLowerCase());
  }

  get isOpen(): boolean {
    return this.link?.state === 'open';
  }

  serves(application: number, realm: string | undefined, host: string | undefined): boolean {
    const identity = this.link?.isUsable ? this.link.peer : undefined;
    if (!identity || !supports(identity, application)) return false;
    if (identity.host === host) return true;
    if (realm === undefined) return false;
    if (this.realms) return this.realms.includes(realm) || this.realms.includes('*');
    return identity.realm === realm || identity.applications.has(DiameterApplication.Relay);
  }
}

export function chooseByWeight(peers: readonly Peer[], random: Random): Peer | undefined {
  if (peers.length < 2) return peers[0];
  const priority = Math.min(...peers.map(({ options }) => options.priority ?? 1));
  const best = peers.filter(({ options }) => (options.priority ?? 1) === priority);
  let ticket = random.integer(best.reduce((sum, { options }) => sum + (options.weight ?? 1), 0));
  return best.find(({ options }) => {
    ticket -= options.weight ?? 1;
    return ticket < 0;
  });
}
