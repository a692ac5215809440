import { defineFeature, isSipEvent, isTcapEvent, mapAddress, messageOf, RoutingInfos, tcapInvokeOf } from 'signalbox';
import { MtDelivery } from '../delivery/fields.ts';
import { MSISDN, MTCorrelatedId } from '../fields.ts';
import { gatewayDigits, IPSMGWSharedConfig } from '../settings.ts';
import { ReservedForSeconds } from './generate-mt-correlation-id.ts';
import { QUERY, type RoutingAnswer, routableAnswer, routingInfoOf } from './routing-query.ts';

const VERSIONS = { 1: 'V1', 2: 'V2', 3: 'V3' } as const;
const TRIGGERS = { begin: 'TriggerOpenRequest', continue: 'TriggerTCOperation', end: 'TriggerTCEnd' } as const;

export const IPSMGWStoreRoutingInfoCassandra = defineFeature({
  name: 'IPSMGWStoreRoutingInfoCassandra',
  summary: "Keeps the HLR's answer under the correlation IMSI, in whichever store the gateway uses.",
  parameters: {
    type: 'object',
    properties: {
      mode: {
        type: 'string',
        enum: ['store', 'refresh'],
        description:
          '`store` keeps the queued answer and puts the correlation IMSI in it; "absent" becomes a route to the ' +
          'gateway, and a failure becomes systemFailure. `refresh` starts the lifetime again after a delivery.',
      },
    },
    required: ['mode'],
    additionalProperties: false,
  },
  settings: {
    type: 'object',
    properties: {
      ttlSeconds: {
        type: 'integer',
        minimum: 1,
        default: 120,
        description: 'How long a correlation IMSI can be used.',
      },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  reads: [MTCorrelatedId, ReservedForSeconds, MtDelivery],
  writes: [MSISDN],
  services: { routingInfos: RoutingInfos },
  state: (): { refreshedFor?: object } => ({}),
  counters: {
    StartedStore: 'Ran in mode `store`.',
    StartedRefresh: 'Ran in mode `refresh`.',
    TriggerOpenRequest: 'Ran on a TC-BEGIN.',
    TriggerTCOperation: 'Ran on a TC-CONTINUE.',
    TriggerTCEnd: 'Ran on a TC-END.',
    TriggerSipResponse: "Ran on a phone's answer.",
    ParsingSendRoutingInfoForSMArgV1: 'Read a query of version 1.',
    ParsingSendRoutingInfoForSMArgV2: 'Read a query of version 2.',
    ParsingSendRoutingInfoForSMArgV3: 'Read a query of version 3.',
    ParsingSendRoutingInfoForSMResV1: 'Read a route of version 1.',
    ParsingSendRoutingInfoForSMResV2: 'Read a route of version 2.',
    ParsingSendRoutingInfoForSMResV3: 'Read a route of version 3.',
    RefreshingData: 'A lifetime was started again.',
    RefreshingRefreshingDataSkippedDueErrorMessage: 'It was not, because the message had not been delivered.',
    DataStoreSuccess: 'The store took it.',
    DataStoreError: 'The store failed, or there was no correlation IMSI.',
  },
  run(context) {
    const {
      session,
      parameters,
      settings,
      fields,
      shared: { config },
      state,
      services: { routingInfos },
      counters,
    } = context;
    const { event } = session;
    const tcap = isTcapEvent(event) ? event : undefined;
    if (tcap && tcap.type !== 'abort' && tcap.type !== 'timeout') counters[TRIGGERS[tcap.type]].increment();
    if (isSipEvent(event)) counters.TriggerSipResponse.increment();
    const put = (info: Parameters<typeof routingInfos.put>[0]) =>
      routingInfos.put(info, settings.ttlSeconds).then(
        () => counters.DataStoreSuccess.increment(),
        (error) => {
          counters.DataStoreError.increment();
          throw error;
        },
      );

    if (parameters.mode === 'refresh') {
      counters.StartedRefresh.increment();
      const delivery = fields.MtDelivery;
      if (!delivery?.accepted) return counters.RefreshingRefreshingDataSkippedDueErrorMessage.increment();
      if (state.refreshedFor === delivery) return;
      state.refreshedFor = delivery;
      counters.RefreshingData.increment();
      // The service centre's acknowledgement does not wait for the store.
      put(delivery.routing).catch((error) =>
        context.log.warn({ cause: messageOf(error) }, 'a route was not refreshed'),
      );
      return;
    }

    counters.StartedStore.increment();
    const version = VERSIONS[tcap?.leg.context.version as keyof typeof VERSIONS] ?? 'V3';
    const query = tcapInvokeOf(event, QUERY);
    if (query) {
      fields.MSISDN = query.argument.msisdn.digits;
      return counters[`ParsingSendRoutingInfoForSMArg${version}`].increment();
    }
    const { leg, answer } = routableAnswer(session) ?? {};
    if (!leg || !answer) return;
    const { MTCorrelatedId: imsi } = fields;
    if (answer.type === 'result') counters[`ParsingSendRoutingInfoForSMRes${version}`].increment();
    else if (!imsi) return;

    // Until the store has it, what waits to be sent is an error. That also covers a time-out of this feature.
    const place = leg.queue.indexOf(answer);
    const answering = { operation: QUERY, invoke: answer.invoke } as const;
    const failure: RoutingAnswer = { type: 'error', ...answering, error: { name: 'systemFailure' } };
    leg.queue[place] = failure;
    if (!imsi) {
      counters.DataStoreError.increment();
      throw new Error('there is no correlation IMSI to store the route under');
    }
    const result =
      answer.type === 'result'
        ? { ...answer.result, imsi }
        : { imsi, locationInfoWithLmsi: { networkNodeNumber: mapAddress(gatewayDigits(config)) } };
    const stored = () => {
      if (leg.queue[place] === failure) leg.queue[place] = { type: 'result', ...answering, result };
    };
    if (fields.ReservedForSeconds !== settings.ttlSeconds)
      return put(routingInfoOf(session, answer, imsi)).then(stored);
    counters.DataStoreSuccess.increment();
    stored();
  },
});
