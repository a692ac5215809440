import {
  type DeliveryFailureCause,
  defineService,
  type MapError,
  type MapErrorName,
  mapAddress,
  RpCause,
  type SmsAddress,
  type TcapArgumentOf,
} from 'signalbox';

export interface SubmissionMapping {
  /** `msisdn` is the sender's. The dialogue goes to the service centre that the result names. */
  toForwardSm(message: { msisdn: string; serviceCentre: SmsAddress; tpdu: Buffer }): TcapArgumentOf<'moForwardSM'>;
  toRpCause(error: MapError): number;
}

const ERRORS: Partial<Record<MapErrorName | 'unknown', number>> = {
  facilityNotSupported: RpCause.REQUESTED_FACILITY_NOT_IMPLEMENTED,
  unexpectedDataValue: RpCause.SEMANTICALLY_INCORRECT_MESSAGE,
};

const DELIVERY_FAILURES: Readonly<Record<DeliveryFailureCause, number>> = {
  memoryCapacityExceeded: RpCause.MEMORY_CAPACITY_EXCEEDED,
  equipmentProtocolError: RpCause.PROTOCOL_ERROR,
  equipmentNotSMEquipped: RpCause.REQUESTED_FACILITY_NOT_IMPLEMENTED,
  unknownServiceCentre: RpCause.UNASSIGNED_NUMBER,
  scCongestion: RpCause.CONGESTION,
  invalidSMEAddress: RpCause.SHORT_MESSAGE_TRANSFER_REJECTED,
  subscriberNotSCSubscriber: RpCause.UNIDENTIFIED_SUBSCRIBER,
};

export const standardSubmissionMapping: SubmissionMapping = {
  toForwardSm: ({ msisdn, serviceCentre: { address, type }, tpdu }) => ({
    smRpDa: { serviceCentreAddress: { digits: address, nature: (type >> 4) & 7, plan: type & 0x0f } },
    smRpOa: { msisdn: mapAddress(msisdn) },
    smRpUi: tpdu,
  }),
  toRpCause: ({ name, cause }) =>
    (typeof cause === 'string' ? DELIVERY_FAILURES[cause] : ERRORS[name]) ?? RpCause.NETWORK_OUT_OF_ORDER,
};

export const SubmissionMapper = defineService<SubmissionMapping>({
  name: 'submissionMapper',
  summary: "Turns a phone's RP-DATA into MO-ForwardSM, and the service centre's error into an RP cause.",
  standard: () => standardSubmissionMapping,
});
