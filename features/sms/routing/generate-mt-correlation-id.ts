import { defineFeature, defineField, RoutingInfos } from 'signalbox';
import { IMSI, MTCorrelatedId } from '../fields.ts';
import { networkOfImsi } from '../network/mcc-mnc.ts';
import { candidatesOf, NETWORK_CODE, POOL, poolFor } from './correlation-pools.ts';
import { routableAnswer, routingInfoOf } from './routing-query.ts';

export const ReservedForSeconds = defineField({
  name: 'ReservedForSeconds',
  type: 'number',
  summary: "How long the correlation IMSI is reserved for, together with the HLR's answer.",
});

export const IPSMGWGenerateMTCorrelationId = defineFeature({
  name: 'IPSMGWGenerateMTCorrelationId',
  summary: "Reserves a correlation IMSI that no node is using, to give the service centre instead of the subscriber's.",
  settings: {
    type: 'object',
    properties: {
      pools: {
        type: 'array',
        items: POOL,
        default: [],
        description: 'Where correlation IMSIs come from. A network without a pool gets any IMSI with its MCC and MNC.',
      },
      homeNetwork: { ...NETWORK_CODE, default: '00101', description: 'The MCC and MNC when the HLR gave no IMSI.' },
      threeDigitMnc: {
        type: 'boolean',
        description: "Whether the MNC in the subscriber's IMSI has three digits. By default, as in its country.",
      },
      maxGenerationAttempts: { type: 'integer', minimum: 1, default: 5, description: 'How many IMSIs to try.' },
      reservationSeconds: {
        type: 'integer',
        minimum: 1,
        default: 120,
        description:
          "How long the reservation lasts. While it equals the route's `ttlSeconds`, one write serves for both.",
      },
    },
    additionalProperties: false,
  },
  writes: [MTCorrelatedId, IMSI, ReservedForSeconds],
  services: { routingInfos: RoutingInfos },
  counters: {
    FoundIMSI: "The HLR's answer had an IMSI.",
    FoundMtCorrelationId: 'An IMSI was drawn from a pool.',
    MtCorrelationIdInUse: 'It was in use.',
    MtCorrelationIdValid: 'It was free, and is now reserved.',
    Retries: 'Another was drawn.',
    ErrorGeneratingMtCorrelationId: 'None was free, or the store failed.',
  },
  async run({ session, settings, fields, services: { routingInfos }, counters }) {
    const answer = routableAnswer(session)?.answer;
    if (!answer) return;
    const info = routingInfoOf(session, answer, '');
    fields.IMSI = info.imsi;
    if (info.imsi) counters.FoundIMSI.increment();
    const home = networkOfImsi(info.imsi ?? '', settings.threeDigitMnc);
    const pool = poolFor(settings.pools, home ? home.mcc + home.mnc : settings.homeNetwork);
    let attempts = 0;
    try {
      for (const correlationImsi of candidatesOf(pool, session.random)) {
        if (attempts > 0) counters.Retries.increment();
        counters.FoundMtCorrelationId.increment();
        if (await routingInfos.putIfAbsent({ ...info, correlationImsi }, settings.reservationSeconds)) {
          fields.MTCorrelatedId = correlationImsi;
          fields.ReservedForSeconds = settings.reservationSeconds;
          return counters.MtCorrelationIdValid.increment();
        }
        counters.MtCorrelationIdInUse.increment();
        if (++attempts === settings.maxGenerationAttempts) break;
      }
      throw new Error(`no correlation IMSI was free in ${attempts} attempts: the pool is too small for this traffic`);
    } catch (error) {
      counters.ErrorGeneratingMtCorrelationId.increment();
      throw error;
    }
  },
});
