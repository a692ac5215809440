import {
  decodeSmsRoute,
  defineFeature,
  isTcapEvent,
  type MapErrorName,
  mapAddress,
  pointsOf,
  RoutingInfos,
} from 'signalbox';
import {
  CSDeliveryStatus,
  FallbackAllowed,
  IMSI,
  MessageReference,
  MSISDN,
  MTCorrelatedId,
  MTFSMDeliveryOrder,
  PSDeliveryStatus,
} from '../fields.ts';
import { exposeMessage, MESSAGE_FIELDS } from '../message-fields.ts';
import { gatewayDigits, IPSMGWSharedConfig } from '../settings.ts';
import { Delivery } from './delivery.ts';
import { CorrelatedMTFSM, CSDeliveryAttempted, CSDeliveryFailed, DeliveryPending, MtDelivery } from './fields.ts';

export const IPSMGWFetchRoutingInfoCassandra = defineFeature({
  name: 'IPSMGWFetchRoutingInfoCassandra',
  summary:
    'Starts the delivery of an MT-ForwardSM: finds the subscriber and the route behind its correlation IMSI. ' +
    'Without a route to an MSC, it selects the plan MTFSM_PS.',
  points: pointsOf(['setup', 'request'], ['SipThirdPartyAccess']),
  shared: { config: IPSMGWSharedConfig },
  writes: [
    MtDelivery,
    DeliveryPending,
    CorrelatedMTFSM,
    MSISDN,
    IMSI,
    MTCorrelatedId,
    MTFSMDeliveryOrder,
    MessageReference,
    PSDeliveryStatus,
    CSDeliveryStatus,
    CSDeliveryAttempted,
    CSDeliveryFailed,
    FallbackAllowed,
    ...MESSAGE_FIELDS,
  ],
  selectsPlans: ['MTFSM_PS'],
  services: { routingInfos: RoutingInfos },
  counters: {
    FetchRoutingInfoSuccess: 'The correlation IMSI was found.',
    FetchRoutingInfoFailure: 'It was unknown, or had expired.',
  },
  async run({ session, fields, shared: { config }, services: { routingInfos }, counters, warn }) {
    const { event } = session;
    if (!isTcapEvent(event) || event.leg.direction !== 'incoming') return;
    const { leg } = event;
    const previous = fields.MtDelivery;
    const invokes = event.components.flatMap((each) =>
      each.type === 'invoke' && each.operation === 'mtForwardSM' ? [each] : [],
    );
    // A phone takes one message at a time (TS 23.040 §6.2).
    const invoke = previous && !previous.answered ? undefined : invokes.shift();
    for (const early of invokes) leg.returnError(early, { name: 'subscriberBusyForMTSMS' });
    if (!invoke) return;
    const refuse = (name: MapErrorName) => {
      leg.returnError(invoke, { name });
      leg.close();
      session.end();
    };

    // Later messages of a dialogue may leave both addresses out (TS 29.002 §12.9.3).
    const { smRpDa, smRpOa, smRpUi } = invoke.argument;
    const imsi = smRpDa.imsi ?? previous?.routing.correlationImsi;
    const known = imsi === previous?.routing.correlationImsi ? previous?.routing : undefined;
    const routing = known ?? (imsi === undefined ? undefined : await routingInfos.get(imsi));
    fields.CorrelatedMTFSM = routing !== undefined;
    counters[routing ? 'FetchRoutingInfoSuccess' : 'FetchRoutingInfoFailure'].increment();
    if (!routing || (previous && routing.msisdn !== previous.routing.msisdn)) return refuse('unidentifiedSubscriber');

    fields.MSISDN = routing.msisdn;
    fields.IMSI = routing.imsi;
    fields.MTCorrelatedId = routing.correlationImsi;
    fields.MTFSMDeliveryOrder ??= config.deliveryOrder;
    const route = decodeSmsRoute(routing);
    if (!route) {
      if (fields.MTFSMDeliveryOrder === 'CS_ONLY') return refuse('unidentifiedSubscriber');
      fields.MTFSMDeliveryOrder = 'PS_ONLY';
      session.setKey('planId', 'MTFSM_PS');
    }
    const serviceCentre =
      smRpOa.serviceCentreAddress ??
      previous?.serviceCentre ??
      route?.argument.serviceCentreAddress ??
      mapAddress(gatewayDigits(config));
    const envelope = { direction: 'mt', subscriber: routing.msisdn, serviceCentre: serviceCentre.digits } as const;
    // What a firewall rule cannot read must not get past it.
    const fault = exposeMessage(fields, smRpUi, envelope);
    if (fault) {
      warn(`the TPDU cannot be read: ${fault}`);
      return refuse('unexpectedDataValue');
    }
    fields.MtDelivery = new Delivery(session, leg, invoke, routing, route, serviceCentre);
    fields.DeliveryPending = true;
    fields.PSDeliveryStatus = fields.CSDeliveryStatus = 'NOT_ATTEMPTED';
    fields.CSDeliveryAttempted = fields.CSDeliveryFailed = fields.FallbackAllowed = false;
    fields.MessageReference = undefined;
  },
});
