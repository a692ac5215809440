import { isIP, isIPv6 } from 'node:net';
import { isLoopback } from '../../../host/endpoint.ts';
import type { Host } from '../../../host/host.ts';
import type { Endpoint, Network } from '../../../host/network.ts';
import { SctpEndpoint } from '../sctp/sctp-endpoint.ts';
import type { MessagePipe, Transport } from './transport.ts';

const DYNAMIC_PORTS = { first: 49_152, count: 16_384 } as const;

export interface SctpOptions {
  /** What carries the packets: UDP (RFC 6951), or IP itself, which ignores the UDP ports. */
  readonly bind: Network['bindDatagram'];
  /** The peer's, or when listening this side's. */
  readonly udpPort: number;
  readonly localUdpPort?: number | undefined;
  readonly localPort?: number | undefined;
}

/** SCTP with one path, in user space: Node has none, and many kernels and containers have none either. */
export function sctpTransport(host: Host, { bind, udpPort, localUdpPort = 0, localPort }: SctpOptions): Transport {
  const randomPort = () => DYNAMIC_PORTS.first + host.random.integer(DYNAMIC_PORTS.count);
  const attach = async (endpoint: SctpEndpoint, port: number) => {
    endpoint.socket = await bind({ address: endpoint.local.address, port }, (bytes, from) =>
      endpoint.receive(bytes, from),
    );
  };
  return {
    async connect(remote) {
      const address = await resolve(host, remote);
      const anywhere = isIPv6(address) ? '::' : '0.0.0.0';
      const local = { address: isLoopback(address) ? address : anywhere, port: localPort || randomPort() };
      return new Promise<MessagePipe>((established, failed) => {
        const endpoint = new SctpEndpoint(host, local, 'connect', established);
        const giveUp = (error: unknown) => endpoint.close().then(() => failed(error));
        const peer = { carrier: { address, port: udpPort }, port: remote.port };
        attach(endpoint, localUdpPort).then(() => endpoint.connect(peer, giveUp), failed);
      });
    },
    async listen(wanted, accept) {
      const local = { address: await resolve(host, wanted), port: wanted.port || randomPort() };
      const endpoint = new SctpEndpoint(host, local, 'listen', accept);
      await attach(endpoint, udpPort);
      return { local, close: () => endpoint.close() };
    },
  };
}

async function resolve({ network }: Host, { address }: Endpoint): Promise<string> {
  const [resolved] = isIP(address) ? [address] : await network.dns.addresses(address);
  if (!resolved) throw new Error(`the name ${address} has no address`);
  return resolved;
}
