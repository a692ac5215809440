import { isIP } from 'node:net';
import type { Infer } from '../../api/settings.ts';
import type { ConfigProblem } from '../../gateway/subsystem.ts';
import { isLoopback } from '../../host/endpoint.ts';
import { parseSipUri } from '../../protocols/sip/message/uri.ts';
import { parseTransportAddress } from '../../protocols/sip/transport/flow.ts';
import { parseSubnet } from './peers.ts';

const positive = <const Default extends number>(value: Default, description: string) =>
  ({ type: 'integer', minimum: 1, default: value, description }) as const;

export const SIP_SCHEMA = {
  type: 'object',
  description: 'The SIP back-to-back user agent.',
  properties: {
    listen: {
      type: 'array',
      items: { type: 'string' },
      minItems: 1,
      default: ['udp://127.0.0.1:5060', 'tcp://127.0.0.1:5060'],
      description: 'Where to listen: `udp://`, `tcp://` or `tls://`, an IP address and a port. IPv6 goes in brackets.',
    },
    nextHop: {
      type: 'string',
      description: 'The SIP URI for requests that have no Route left. Without it they go to their Request-URI.',
    },
    peers: {
      type: 'array',
      items: { type: 'string' },
      description:
        'The addresses and subnets that SIP is accepted from. Required unless every listener is on loopback.',
    },
    advertise: {
      type: 'string',
      pattern: '^[\\w.:-]+$',
      description: "The host to put in Via and Contact, instead of the listener's address.",
    },
    aliases: {
      type: 'array',
      items: { type: 'string' },
      default: [],
      description:
        "Further hosts that mean this gateway in a Route or a Request-URI, such as a load balancer's address.",
    },
    keepCallId: { type: 'boolean', default: false, description: 'Gives both legs of a session the same Call-ID.' },
    tls: {
      type: 'object',
      description: 'PEM files, relative to the project folder.',
      properties: {
        certificateFile: { type: 'string', description: "The gateway's certificate, with its chain." },
        keyFile: { type: 'string', description: 'Its private key.' },
        authoritiesFile: { type: 'string', description: "The authorities to trust, instead of Node's own list." },
        verifyClients: { type: 'boolean', default: false, description: 'Demands a certificate of peers that connect.' },
      },
      additionalProperties: false,
    },
    t1Ms: positive(500, 'The round-trip estimate T1 of RFC 3261. A transaction times out after 64 times this.'),
    t2Ms: positive(4000, 'The longest interval between retransmissions, T2.'),
    failoverMs: positive(4000, 'How long to wait for any response from a server when DNS offers another.'),
    noAnswerSeconds: positive(185, 'How long a call may ring without a new provisional response.'),
    maxCallSeconds: positive(43_200, 'After this, a call whose BYE never came is ended.'),
    maxConnections: positive(10_000, 'The most TCP and TLS connections at one time.'),
    idleConnectionSeconds: positive(3600, 'A connection that carries nothing for this long is closed.'),
  },
  additionalProperties: false,
} as const;

export type SipConfig = Infer<typeof SIP_SCHEMA>;

export function sipProblems(config: SipConfig): ConfigProblem[] {
  const problems = config.listen.flatMap((text, index) => {
    const message = listenerProblem(text, config);
    return message ? [{ path: ['listen', index], message } as ConfigProblem] : [];
  });
  if (config.nextHop !== undefined && !parseSipUri(config.nextHop)?.host) {
    problems.push({ path: ['nextHop'], message: `"${config.nextHop}" is not a SIP URI such as sip:127.0.0.1:5070` });
  }
  config.peers?.forEach((peer, index) => {
    if (!parseSubnet(peer))
      problems.push({ path: ['peers', index], message: `"${peer}" is not an IP address or a subnet` });
  });
  if (config.tls?.verifyClients && !config.tls.authoritiesFile) {
    problems.push({ path: ['tls', 'verifyClients'], message: 'verifying clients needs sip.tls.authoritiesFile' });
  }
  return problems;
}

function listenerProblem(text: string, { peers, advertise, tls }: SipConfig): string | undefined {
  const listener = parseTransportAddress(text);
  if (!listener || !isIP(listener.address)) return `"${text}" is not a listener such as udp://127.0.0.1:5060`;
  if (!isLoopback(listener.address) && !peers?.length) {
    return `${text} is not on loopback, so sip.peers must list who may send to it`;
  }
  if (/^[0.:]+$/.test(listener.address) && !advertise) {
    return `${text} listens on every address, so sip.advertise must give the one for Via and Contact`;
  }
  if (listener.transport === 'tls' && !(tls?.certificateFile && tls.keyFile)) {
    return `${text} needs sip.tls.certificateFile and sip.tls.keyFile`;
  }
  return undefined;
}
