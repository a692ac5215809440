import type { LabArea } from '../area.ts';
import { HttpService } from '../http/http-service.ts';
import type { PeerKind } from '../peer.ts';
import { Bodies } from './content.ts';
import { sipFromTrace } from './from-trace.ts';
import { gatewayAddress } from './gateway-address.ts';
import { SipParty } from './party.ts';
import { METHODS, PARTY, type PartyConfig, REQUEST, RESPONSE } from './schema.ts';
import { SipSite } from './site.ts';
import { sipWire } from './wire.ts';

const SIP_PORT = 5060;
const PHONES = { alice: '+447700900001', bob: '+447700900002', carol: '+447700900003' };
const SITES = {};

/** SIP parties and HTTP services, with all that the other areas add to them. */
export function generalLab(others: readonly LabArea[]): LabArea {
  const extensions = others.flatMap((area) => area.sipExtensions ?? []);
  const bodies = new Bodies(others.flatMap((area) => area.bodies ?? []));
  const party: PeerKind<PartyConfig> = {
    name: 'sip',
    summary: 'A phone, or any other SIP party.',
    schema: {
      type: 'object',
      properties: Object.assign({}, ...extensions.map(({ properties }) => properties), PARTY),
      additionalProperties: false,
    },
    sends: Object.assign(
      Object.fromEntries(METHODS.map((method) => [method, REQUEST])),
      { STATUS: RESPONSE },
      ...extensions.map(({ sends }) => sends),
    ),
    receives: [...METHODS, 'STATUS', ...extensions.flatMap(({ receives }) => receives)],
    async start(context) {
      const { address } = context.config;
      const endpoint = context.endpoint(address, SIP_PORT);
      const keys = await context.shared(SITES, () => new Map<string, object>());
      const place = `${endpoint.address} ${endpoint.port}`;
      const key = keys.get(place) ?? {};
      keys.set(place, key);
      const site = await context.shared(key, () => SipSite.start(context.host, endpoint));
      const self = new SipParty(context, site, bodies, extensions);
      return {
        configure(sections) {
          if (address === undefined) sections.sip = { ...sections.sip, nextHop: `sip:${site.address}` };
        },
        connect(gateway) {
          self.gateway = gatewayAddress(gateway);
        },
        send: (name, details) => self.send(name, details),
        changed: () => self.changed(),
        state: () => self.state(),
        finish: () => self.hangUp(),
        stop() {},
      };
    },
    fromTrace(messages, draft) {
      const taken = new Set(extensions.flatMap((extension) => extension.fromTrace?.(messages, draft) ?? []));
      sipFromTrace(
        messages.filter((message) => message.protocol === 'sip' && !taken.has(message)),
        draft,
      );
    },
  };
  return {
    peers: [party as PeerKind, HttpService],
    wires: [sipWire(bodies)],
    lab: ({ sip }) => ({
      peers: !sip
        ? {}
        : {
            ...Object.fromEntries(
              Object.entries(PHONES).map(([name, number]) => [name, { number, on: { INVITE: 180 } }]),
            ),
            network: { on: { INVITE: [180, 200] } },
          },
    }),
    isolate({ sip }, place) {
      if (!sip || place === 'lab') return;
      sip.listen = [`udp://127.0.0.1:${SIP_PORT}`, `tcp://127.0.0.1:${SIP_PORT}`];
      for (const setting of ['tls', 'peers', 'advertise']) delete sip[setting];
    },
  };
}
