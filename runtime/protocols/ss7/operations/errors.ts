// TS 29.002 17.6.6 and 17.7.7.
import { MalformedError } from '../ber/reader.ts';
import { bareBefore, onlyIn, optional, sequence } from '../ber/structures.ts';
import { type AsnType, boolean, decodeValue, encodeValue, enumerated, flag, integer, tagged } from '../ber/types.ts';
import { extensionContainer, imsi, V3 } from './common-types.ts';
import type { OperationName } from './operations.ts';
import { signalInfo } from './short-message-types.ts';

const CODES = {
  unknownSubscriber: 1,
  unidentifiedSubscriber: 5,
  absentSubscriberSM: 6,
  illegalSubscriber: 9,
  bearerServiceNotProvisioned: 10,
  teleserviceNotProvisioned: 11,
  illegalEquipment: 12,
  callBarred: 13,
  cugReject: 15,
  illegalSSOperation: 16,
  ssErrorStatus: 17,
  ssNotAvailable: 18,
  ssSubscriptionViolation: 19,
  ssIncompatibility: 20,
  facilityNotSupported: 21,
  absentSubscriber: 27,
  subscriberBusyForMTSMS: 31,
  smDeliveryFailure: 32,
  messageWaitingListFull: 33,
  systemFailure: 34,
  dataMissing: 35,
  unexpectedDataValue: 36,
  atiNotAllowed: 49,
  resourceLimitation: 51,
  atsiNotAllowed: 60,
  atmNotAllowed: 61,
  informationNotAvailable: 62,
  unknownAlphabet: 71,
  ussdBusy: 72,
} as const;

export const DELIVERY_FAILURE_CAUSES = [
  'memoryCapacityExceeded',
  'equipmentProtocolError',
  'equipmentNotSMEquipped',
  'unknownServiceCentre',
  'scCongestion',
  'invalidSMEAddress',
  'subscriberNotSCSubscriber',
] as const;

export type MapErrorName = keyof typeof CODES;
export type DeliveryFailureCause = (typeof DELIVERY_FAILURE_CAUSES)[number];
export const MAP_ERROR_NAMES = Object.keys(CODES) as readonly MapErrorName[];

/** It is sent in the form that the dialogue's version has: `absentSubscriberSM` goes to version 2 as `absentSubscriber`. */
export interface MapError {
  readonly name: MapErrorName | 'unknown';
  /** Always set on an error that was received; needed to send an `unknown` one. */
  readonly code?: number | undefined;
  /** Of `smDeliveryFailure`. */
  readonly cause?: DeliveryFailureCause | number | undefined;
  /** Of `smDeliveryFailure`: the TPDU of the report. */
  readonly diagnosticInfo?: Buffer | undefined;
  /** Of `absentSubscriberSM` (TS 23.040 3.3.2). */
  readonly absentSubscriberDiagnosticSM?: number | undefined;
  readonly additionalAbsentSubscriberDiagnosticSM?: number | undefined;
  /** Of `absentSubscriberSM`, from an HLR to an IP-SM-GW: the subscriber may still be reached over IMS. */
  readonly imsi?: string | undefined;
  /** Of `absentSubscriber` in version 1. */
  readonly mwdSet?: boolean | undefined;
  /** Of `subscriberBusyForMTSMS`. */
  readonly gprsConnectionSuspended?: boolean | undefined;
  /** Of `callBarred`. */
  readonly callBarringCause?: 'barringServiceActive' | 'operatorBarring' | number | undefined;
  /** Of `systemFailure`. */
  readonly networkResource?: string | number | undefined;
  /** Of `unknownSubscriber`. */
  readonly unknownSubscriberDiagnostic?: string | number | undefined;
  readonly extensionContainer?: Buffer | undefined;
}

const cause = enumerated(DELIVERY_FAILURE_CAUSES);
const barringCause = enumerated(['barringServiceActive', 'operatorBarring']);
const resource = enumerated(['plmn', 'hlr', 'vlr', 'pvlr', 'controllingMSC', 'vmsc', 'eir', 'rss']);
const unknownDiagnostic = enumerated(['imsiUnknown', 'gprsEpsSubscriptionUnknown', 'npdbMismatch']);
const PLAIN: AsnType<object> = onlyIn(V3, sequence({ extensionContainer }));

const PARAMETERS: Partial<Record<MapError['name'], AsnType<object>>> = {
  unknownSubscriber: onlyIn(
    V3,
    sequence({ extensionContainer, unknownSubscriberDiagnostic: optional(unknownDiagnostic) }),
  ),
  absentSubscriberSM: sequence({
    absentSubscriberDiagnosticSM: optional(integer),
    extensionContainer,
    additionalAbsentSubscriberDiagnosticSM: optional(tagged(0, integer)),
    imsi: optional(tagged(1, imsi)),
  }),
  absentSubscriber: onlyIn({ until: 1 }, bareBefore(2, 'mwdSet', boolean, sequence({ mwdSet: optional(boolean) }))),
  subscriberBusyForMTSMS: onlyIn(V3, sequence({ extensionContainer, gprsConnectionSuspended: optional(flag) })),
  smDeliveryFailure: bareBefore(
    2,
    'cause',
    cause,
    sequence({ cause, diagnosticInfo: optional(signalInfo), extensionContainer }),
  ),
  callBarred: bareBefore(
    3,
    'callBarringCause',
    barringCause,
    sequence({ callBarringCause: optional(barringCause), extensionContainer }),
  ),
  systemFailure: bareBefore(
    3,
    'networkResource',
    resource,
    sequence({ networkResource: optional(resource), extensionContainer }),
  ),
};

/** The nearest error that forwardSM and reportSMDeliveryStatus have in version 1; a temporary error stays temporary. */
const VERSION_1_ERRORS: Partial<Record<MapError['name'], MapErrorName>> = {
  subscriberBusyForMTSMS: 'systemFailure',
  illegalEquipment: 'illegalSubscriber',
  dataMissing: 'unexpectedDataValue',
};

const EMPTY_SEQUENCE_SIZE = 2;

function nameIn(version: number, operation: OperationName, name: MapError['name']): MapError['name'] {
  if (name === 'absentSubscriber' || name === 'absentSubscriberSM') {
    return version >= 3 ? 'absentSubscriberSM' : 'absentSubscriber';
  }
  return (version === 1 && operation !== 'sendRoutingInfoForSM' && VERSION_1_ERRORS[name]) || name;
}

export function encodeError(error: MapError, operation: OperationName, version: number) {
  const name = nameIn(version, operation, error.name);
  const code = name === 'unknown' ? error.code : CODES[name];
  if (code === undefined) throw new RangeError(`"${error.name}" is not a MAP error`);
  const parameter = encodeValue(PARAMETERS[name] ?? PLAIN, error, version);
  return { code, parameter: parameter.length > EMPTY_SEQUENCE_SIZE ? parameter : undefined };
}

/** An error whose parameter cannot be read is still that error. */
export function decodeError(code: number, parameter: Buffer | undefined, version: number): MapError {
  const name = MAP_ERROR_NAMES.find((each) => CODES[each] === code) ?? 'unknown';
  try {
    return { name, code, ...(parameter && decodeValue(PARAMETERS[name] ?? PLAIN, parameter, version)) };
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    return name === 'smDeliveryFailure' ? { name, code, cause: 'equipmentProtocolError' } : { name, code };
  }
}
