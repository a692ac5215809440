import {
  CannotStartError,
  defineFeature,
  isTcapEvent,
  isTcapLeg,
  parseSccpAddress,
  pointsOf,
  SCCP_ADDRESS,
  Ss7,
} from 'signalbox';
import { MSISDN } from '../fields.ts';
import { chooseRespondingAddress, hlrDialogue } from '../map-addresses.ts';
import { IPSMGWSharedConfig } from '../settings.ts';
import { QUERY, queriedMsisdn } from './routing-query.ts';

const PROXY_LEG = 'hlr';

export const IPSMGWMapProxy = defineFeature({
  name: 'IPSMGWMapProxy',
  summary: 'Opens a dialogue of the same context and version to the HLR, and relays each message between the two.',
  points: pointsOf(['setup', 'request', 'response'], ['SipThirdPartyAccess']),
  continuesAt: ['request', 'response'],
  settings: {
    type: 'object',
    properties: {
      destinations: {
        type: 'object',
        propertyNames: { pattern: '^[A-Za-z]+(-v\\d)?$' },
        additionalProperties: SCCP_ADDRESS,
        default: {},
        description:
          'SCCP addresses to use instead of `hlrAddress`, by context: `shortMsgGateway`, or `shortMsgGateway-v2` for ' +
          'one version. `useMsisdnAsHlrAddress` goes before them.',
      },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  reads: [MSISDN],
  services: { ss7: Ss7 },
  state: () => ({ hasOpened: false, queries: 0 }),
  counters: {
    NewProxyLeg: 'A dialogue to the HLR was opened.',
    NoLegForTriggerAci: 'The event did not arrive on a dialogue.',
    NoProxyLeg: 'The other dialogue was gone.',
    FailedtoCreateNewProxyLeg: 'The context is not one that the gateway knows.',
    LegExistsOnNewProxyLeg: 'Another feature already had a leg named `hlr`.',
    ProxyLegAlreadyLinked: 'Another feature had linked the incoming leg.',
  },
  prepare: ({ settings }) =>
    new Map(Object.entries(settings.destinations).map(([context, text]) => [context, parseSccpAddress(`${text}`)])),
  run({ session, fields, shared: { config }, prepared: destinations, state, services: { ss7 }, counters }) {
    const { event } = session;
    const refusal = (counter: keyof typeof counters, cause: string) => {
      counters[counter].increment();
      return new CannotStartError(cause);
    };
    if (!isTcapEvent(event)) throw refusal('NoLegForTriggerAci', 'the event is not a TCAP message');
    const { leg } = event;
    for (const { type, operation } of event.components) if (type === 'invoke' && operation === QUERY) state.queries++;
    // Only one answer is given a correlation IMSI; a second would show the true one.
    if (state.queries > 1) {
      leg.abort();
      return session.end();
    }
    if (state.hasOpened) {
      const other = leg.linked;
      return isTcapLeg(other) && !other.ended ? other.relay(event) : counters.NoProxyLeg.increment();
    }

    const { name, version } = leg.context;
    if (name === 'unknown') throw refusal('FailedtoCreateNewProxyLeg', 'the context is unknown');
    if (leg.linked) throw refusal('ProxyLegAlreadyLinked', `the leg ${leg.name} is linked already`);
    if (session.leg(PROXY_LEG)) throw refusal('LegExistsOnNewProxyLeg', `there is a leg ${PROXY_LEG} already`);
    if (event.type === 'end' || event.type === 'abort') return;
    chooseRespondingAddress(leg, config);
    // The HLR's address may depend on the query, which follows an empty TC-BEGIN.
    if (event.components.length === 0) return leg.accept();

    const options = hlrDialogue(config, fields.MSISDN ?? queriedMsisdn(event));
    const configured = destinations.get(`${name}-v${version}`) ?? destinations.get(name);
    const to = configured && !config.useMsisdnAsHlrAddress ? configured : options.to;
    // Once the service centre's dialogue is accepted, it is too late to offer it a lower version.
    const hlr = ss7.open(PROXY_LEG, name, { version, negotiate: event.type !== 'begin', ...options, to });
    hlr.link(leg);
    hlr.relay(event);
    state.hasOpened = true;
    counters.NewProxyLeg.increment();
  },
});
