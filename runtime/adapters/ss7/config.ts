import { isIP } from 'node:net';
import type { Infer } from '../../api/settings.ts';
import type { ConfigProblem } from '../../gateway/subsystem.ts';
import { isLoopback, parseEndpoint } from '../../host/endpoint.ts';
import type { Endpoint } from '../../host/network.ts';
import { parsePointCode, parseSccpAddress } from '../../protocols/ss7/sccp/address-notation.ts';

const MAX_POINT_CODE = 16_383;
const POINT_CODE = { type: ['integer', 'string'], minimum: 0, pattern: '^(\\d+|[0-7]-\\d{1,3}-[0-7])$' } as const;
const UINT32 = { type: 'integer', minimum: 0, maximum: 0xffff_ffff } as const;
const PORT = { type: 'integer', minimum: 0, maximum: 0xffff } as const;
const TIME = { type: 'integer', minimum: 1, maximum: 86_400_000 } as const;
export const NETWORK_INDICATORS = ['international', 'internationalSpare', 'national', 'nationalSpare'] as const;

const LINK = {
  type: 'object',
  additionalProperties: false,
  required: ['pointCode'],
  properties: {
    name: { type: 'string', description: 'The name in logs and metrics; its address if left out.' },
    connect: { type: 'string', description: 'The peer to connect to as an ASP: sctp://host:2905 or tcp://host:2905.' },
    listen: { type: 'string', description: 'Instead of connect: where to wait for the peer, which is then the ASP.' },
    allow: {
      type: 'array',
      items: { type: 'string' },
      description: 'The IP addresses that may connect. It is needed to listen off loopback.',
    },
    pointCode: {
      ...POINT_CODE,
      description: "The peer's point code, to which global titles are sent for translation.",
    },
    prefixes: {
      type: 'array',
      items: { type: 'string', pattern: '^\\+?\\d+$' },
      description: 'The global titles that this link serves, by longest prefix; all if left out.',
    },
    routingContext: { ...UINT32, description: 'The routing context, if the peer wants one.' },
    networkAppearance: { ...UINT32, description: 'The network appearance, if the peer wants one.' },
    aspId: { ...UINT32, description: 'The ASP identifier, if the peer wants one.' },
    trafficMode: { enum: ['override', 'loadshare', 'broadcast'], description: 'The traffic mode to ask for.' },
    heartbeatMs: {
      ...TIME,
      minimum: 0,
      default: 30_000,
      description: 'The time between heartbeats, or 0 for none. After two without an answer the link is closed.',
    },
    reconnectMs: { ...TIME, default: 2000, description: 'The time between attempts to connect.' },
    udpPort: { ...PORT, description: "SCTP in UDP (RFC 6951): the peer's UDP port, or for listen the gateway's." },
    localUdpPort: { ...PORT, description: 'SCTP in UDP: the UDP port to connect from; any if left out.' },
    localPort: { ...PORT, description: 'SCTP: the port to connect from; any if left out.' },
  },
} as const;

export const SS7_SCHEMA = {
  type: 'object',
  description: 'The connection to the SS7 network, for MAP and CAP.',
  additionalProperties: false,
  required: ['pointCode', 'links'],
  properties: {
    pointCode: { ...POINT_CODE, description: "The gateway's ITU point code: a number, or written as 2-100-3." },
    networkIndicator: { enum: NETWORK_INDICATORS, default: 'international', description: 'The network it is in.' },
    address: {
      type: 'string',
      description: 'The calling party of dialogues whose feature names none; the point code with SSN 147 if left out.',
    },
    ownTitles: {
      type: 'object',
      propertyNames: { pattern: '^\\d+$' },
      additionalProperties: { type: 'string', pattern: '^\\d+$' },
      description:
        'For each global title that the nodes share, the one that this node sends from, so that answers come back to it.',
    },
    subsystems: {
      type: 'array',
      items: { type: 'integer', minimum: 2, maximum: 255 },
      description: 'The subsystem numbers that the gateway answers at; all if left out.',
    },
    links: { type: 'array', minItems: 1, items: LINK, description: 'The M3UA links.' },
    invokeTimeoutMs: { ...TIME, default: 5000, description: 'How long to wait for an answer, unless a feature says.' },
    answerTimeoutMs: {
      ...TIME,
      default: 600_000,
      description: "How long a peer's invoke may go unanswered before its dialogue is aborted.",
    },
    idleTimeoutMs: {
      ...TIME,
      default: 60_000,
      description: 'How long a dialogue may stand with no invoke open before it is aborted.',
    },
    maxDialogues: {
      type: 'integer',
      minimum: 1,
      maximum: 8_000_000,
      default: 500_000,
      description: 'With this many dialogues open, new ones from peers are aborted.',
    },
  },
} as const;

export type Ss7Config = Infer<typeof SS7_SCHEMA>;
export type LinkConfig = Ss7Config['links'][number];

export function parseLinkAddress(text: string): { scheme: string; endpoint: Endpoint } | undefined {
  const [, scheme = '', rest = ''] = /^(tcp|sctp):\/\/(.+)$/.exec(text) ?? [];
  const endpoint = parseEndpoint(rest) ?? parseEndpoint(`${rest}:2905`);
  return endpoint && { scheme, endpoint };
}

export function problemsOf(config: Ss7Config): ConfigProblem[] {
  const problems = pointCodeProblems(config.pointCode, []);
  try {
    if (config.address !== undefined) parseSccpAddress(config.address);
  } catch (error) {
    problems.push({ path: ['address'], message: (error as Error).message });
  }
  const names = config.links.map(linkName);
  config.links.forEach((link, index) => {
    const path = ['links', index];
    const isRepeated = names.indexOf(linkName(link)) < index;
    problems.push(...pointCodeProblems(link.pointCode, path), ...linkProblems(link, path));
    if (isRepeated) problems.push({ path, message: `two links are called "${linkName(link)}": give each a name` });
  });
  return problems;
}

export function linkName({ name, connect, listen }: LinkConfig): string {
  return name ?? connect ?? listen ?? '';
}

function pointCodeProblems(code: string | number, path: ConfigProblem['path']): ConfigProblem[] {
  if (parsePointCode(code) <= MAX_POINT_CODE && Number(String(code).split('-')[1] ?? 0) <= 0xff) return [];
  return [{ path: [...path, 'pointCode'], message: `${code} is not an ITU point code: the last is 16383, or 7-255-7` }];
}

function linkProblems(link: LinkConfig, path: ConfigProblem['path']): ConfigProblem[] {
  const { connect, listen, allow } = link;
  if ((connect === undefined) === (listen === undefined)) return [{ path, message: 'a link needs connect or listen' }];
  const at = (key: string, message: string) => [{ path: [...path, key], message }];
  const key = connect === undefined ? 'listen' : 'connect';
  const address = parseLinkAddress(link[key] ?? '');
  if (!address) return at(key, `"${link[key]}" is not an address such as sctp://192.0.2.1:2905 or tcp://stp:2905`);
  if (listen && !allow && !isLoopback(address.endpoint.address)) {
    return at(key, 'a link that listens off loopback needs allow, with the addresses of its peers');
  }
  const stranger = allow?.find((each) => !isIP(each));
  if (stranger !== undefined) return at('allow', `"${stranger}" is not an IP address`);
  const sctpKey = (['udpPort', 'localUdpPort', 'localPort'] as const).find((each) => link[each] !== undefined);
  return sctpKey && address.scheme === 'tcp' ? at(sctpKey, `${sctpKey} is for sctp:// links`) : [];
}
