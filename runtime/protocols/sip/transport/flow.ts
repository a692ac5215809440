import { formatEndpoint, parseEndpoint } from '../../../host/endpoint.ts';
import type { Endpoint } from '../../../host/network.ts';
import type { Via } from '../message/via.ts';

export type Transport = 'udp' | 'tcp' | 'tls';

export const DEFAULT_PORTS: Readonly<Record<Transport, number>> = { udp: 5060, tcp: 5060, tls: 5061 };

export interface TransportAddress extends Endpoint {
  readonly transport: Transport;
}

export interface Target extends TransportAddress {
  /** The domain that a TLS certificate must hold. */
  readonly serverName?: string | undefined;
}

/** Reads `udp://127.0.0.1:5060`. */
export function parseTransportAddress(text: string): TransportAddress | undefined {
  const [, transport, rest = ''] = /^(udp|tcp|tls):\/\/(.*)$/.exec(text) ?? [];
  const endpoint = parseEndpoint(rest);
  return endpoint && { transport: transport as Transport, ...endpoint };
}

/** One of our listeners, and how peers are told of it. */
export interface LocalAddress extends TransportAddress {
  readonly sentBy: string;
  readonly uri: string;
  readonly contact: string;
}

export function localAddress(bound: TransportAddress, advertisedHost = bound.address): LocalAddress {
  const sentBy = formatEndpoint({ address: advertisedHost, port: bound.port });
  const uri = `sip:${sentBy}${bound.transport === 'udp' ? '' : `;transport=${bound.transport}`}`;
  return { ...bound, sentBy, uri, contact: `<${uri}>` };
}

/** A path to one peer. */
export interface Flow {
  readonly transport: Transport;
  readonly local: LocalAddress;
  readonly remote: Endpoint;
  /** `sender` is told if the connection cannot be made. */
  send(bytes: Buffer, sender?: { transportFailed(): void }): void;
  /** Where responses go to a request that came this way and named `port` in its Via (RFC 3261 §18.2.2). */
  replyFlow(port: number): Flow;
}

/** The port for `replyFlow` (RFC 3261 §18.2.2, RFC 3581 §4). */
export function replyPortOf(via: Via, flow: Flow): number {
  return via.wantsSourcePort && flow.transport === 'udp'
    ? flow.remote.port
    : (via.port ?? DEFAULT_PORTS[flow.transport]);
}
