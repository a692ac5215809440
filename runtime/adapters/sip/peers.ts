import { BlockList, isIP } from 'node:net';

const MAX_REMEMBERED_ADDRESSES = 4096;

interface Subnet {
  readonly address: string;
  readonly prefix: number;
  readonly family: 'ipv4' | 'ipv6';
}

/** Reads `192.0.2.10` or `192.0.2.0/24`. */
export function parseSubnet(text: string): Subnet | undefined {
  const [, address = '', prefixText] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const bits = isIP(address) === 4 ? 32 : 128;
  const prefix = Number(prefixText ?? bits);
  return isIP(address) && prefix <= bits ? { address, prefix, family: bits === 32 ? 'ipv4' : 'ipv6' } : undefined;
}

export function peerFilter(peers: readonly string[]): (address: string) => boolean {
  const subnets = new BlockList();
  for (const subnet of peers.map(parseSubnet))
    if (subnet) subnets.addSubnet(subnet.address, subnet.prefix, subnet.family);
  // A check costs more than parsing the message would.
  const verdicts = new Map<string, boolean>();
  return (address) => {
    let verdict = verdicts.get(address);
    if (verdict === undefined) {
      if (verdicts.size >= MAX_REMEMBERED_ADDRESSES) verdicts.clear();
      verdict = isIP(address) !== 0 && subnets.check(address, address.includes(':') ? 'ipv6' : 'ipv4');
      verdicts.set(address, verdict);
    }
    return verdict;
  };
}
