import {
  defineService,
  type MapAddress,
  type MapError,
  type Registration,
  RpCause,
  type RpData,
  type RpError,
} from 'signalbox';

/** Why a delivery over SIP failed. */
export type PsFailure =
  | { readonly reason: 'unregistered' | 'timeout' | 'internal' }
  | { readonly reason: 'response'; readonly status: number }
  | { readonly reason: 'report'; readonly report: RpError };

export interface DeliveryMapping {
  /** The Request-URI. `registrations` are the subscriber's devices, newest first. */
  toTarget(msisdn: string, registrations: readonly Registration[]): string;
  toRpData(message: { reference: number; serviceCentre: MapAddress; tpdu: Buffer }): RpData;
  toMapError(failure: PsFailure): MapError;
}

const ABSENT = [404, 408, 410, 480];
const BUSY = [486, 600, 603];
const MAX_REPORT_OCTETS = 200;

/** A report that is too long for MAP is left out, rather than the answer lost. */
export function reportForMap(tpdu: Buffer | undefined): Buffer | undefined {
  return tpdu && tpdu.length <= MAX_REPORT_OCTETS ? tpdu : undefined;
}

/** Every error is a temporary one (TS 23.040 §3.3.2), so that the service centre keeps the message. */
export const standardDeliveryMapping: DeliveryMapping = {
  toTarget: (msisdn, [newest]) => newest?.publicIds[0] ?? `tel:+${msisdn}`,
  toRpData: ({ reference, serviceCentre: { digits, nature, plan }, tpdu }) => ({
    type: 'RP-DATA',
    direction: 'mt',
    reference,
    serviceCentre: { address: digits, type: 0x80 | (nature << 4) | plan },
    tpdu,
  }),
  toMapError(failure) {
    if (failure.reason === 'report') {
      const isFull = failure.report.cause === RpCause.MEMORY_CAPACITY_EXCEEDED;
      const cause = isFull ? 'memoryCapacityExceeded' : 'equipmentProtocolError';
      return { name: 'smDeliveryFailure', cause, diagnosticInfo: reportForMap(failure.report.tpdu) };
    }
    if (failure.reason === 'internal') return { name: 'systemFailure' };
    if (failure.reason !== 'response' || ABSENT.includes(failure.status)) return { name: 'absentSubscriberSM' };
    return { name: BUSY.includes(failure.status) ? 'subscriberBusyForMTSMS' : 'systemFailure' };
  },
};

export const DeliveryMapper = defineService<DeliveryMapping>({
  name: 'deliveryMapper',
  summary: "Turns MT-ForwardSM into RP-DATA for a phone, and the phone's refusal or silence into a MAP error.",
  standard: () => standardDeliveryMapping,
});
