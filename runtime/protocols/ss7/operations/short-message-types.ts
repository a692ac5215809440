// TS 29.002 17.7.6, and GSM 09.02 for versions 1 and 2.
import { alsoRead, bareBefore, choice, onlyIn, optional, sequence } from '../ber/structures.ts';
import {
  type AsnType,
  type AsnValue,
  boolean,
  enumerated,
  explicit,
  flag,
  integer,
  namedBits,
  octets,
  opaque,
  tagged,
} from '../ber/types.ts';
import { address, extensionContainer, extensionContainerAt, imsi, isdnAddress, V2, V3 } from './common-types.ts';

export const signalInfo = octets(1, 200);
const lmsi = octets(4);
const time = octets(4);
const deliveryOutcome = enumerated(['memoryCapacityExceeded', 'absentSubscriber', 'successfulTransfer']);
const additionalNumber = choice({ mscNumber: tagged(0, isdnAddress), sgsnNumber: tagged(1, isdnAddress) });

export const routingInfoArgument = sequence({
  msisdn: tagged(0, isdnAddress),
  smRpPri: tagged(1, boolean),
  serviceCentreAddress: tagged(2, address),
  teleservice: optional(tagged(5, octets(1)), { until: 1 }),
  extensionContainer: extensionContainerAt(6),
  gprsSupportIndicator: optional(tagged(7, flag), V3),
  smRpMti: optional(tagged(8, integer), V3),
  smRpSmea: optional(tagged(9, octets(1, 12)), V3),
  smDeliveryNotIntended: optional(tagged(10, enumerated(['onlyImsiRequested', 'onlyMccMncRequested'])), V3),
  ipSmGwGuidanceIndicator: optional(tagged(11, flag), V3),
  imsi: optional(tagged(12, imsi), V3),
  t4TriggerIndicator: optional(tagged(14, flag), V3),
  singleAttemptDelivery: optional(tagged(13, flag), V3),
});

export const routingInfoResult = sequence({
  imsi,
  locationInfoWithLmsi: tagged(
    0,
    sequence({
      // Version 1 may give a roaming number instead, which also leads to the MSC.
      networkNodeNumber: alsoRead(tagged(1, isdnAddress), tagged(0, isdnAddress)),
      lmsi: optional(lmsi),
      extensionContainer,
      gprsNodeIndicator: optional(tagged(5, flag), V3),
      additionalNumber: optional(explicit(6, additionalNumber), V3),
      networkNodeDiameterAddress: optional(tagged(7, opaque), V3),
      additionalNetworkNodeDiameterAddress: optional(tagged(8, opaque), V3),
      thirdNumber: optional(explicit(9, additionalNumber), V3),
      thirdNetworkNodeDiameterAddress: optional(tagged(10, opaque), V3),
      imsNodeIndicator: optional(tagged(11, flag), V3),
    }),
  ),
  mwdSet: optional(tagged(2, boolean), { until: 1 }),
  extensionContainer: extensionContainerAt(4),
  ipSmGwGuidance: optional(
    tagged(5, sequence({ minimumDeliveryTime: integer, recommendedDeliveryTime: integer, extensionContainer })),
    V3,
  ),
});

const forwardedMessage = {
  smRpDa: choice({
    imsi: tagged(0, imsi),
    lmsi: tagged(1, lmsi),
    /** Only in version 1. */
    roamingNumber: tagged(3, isdnAddress),
    serviceCentreAddress: tagged(4, address),
    none: tagged(5, flag),
  }),
  smRpOa: choice({ msisdn: tagged(2, isdnAddress), serviceCentreAddress: tagged(4, address), none: tagged(5, flag) }),
  smRpUi: signalInfo,
};

export const moForwardArgument = sequence({ ...forwardedMessage, extensionContainer, imsi: optional(imsi, V3) });

export const mtForwardArgument = sequence({
  ...forwardedMessage,
  moreMessagesToSend: optional(flag, V2),
  extensionContainer,
  smDeliveryTimer: optional(integer, V3),
  smDeliveryStartTime: optional(time, V3),
  smsOverIpOnlyIndicator: optional(tagged(0, flag), V3),
});

export const forwardResult = onlyIn(V3, sequence({ smRpUi: optional(signalInfo), extensionContainer }));

const deliveryStatus = sequence({
  msisdn: isdnAddress,
  serviceCentreAddress: address,
  smDeliveryOutcome: optional(deliveryOutcome, V2),
  absentSubscriberDiagnosticSM: optional(tagged(0, integer), V3),
  extensionContainer: extensionContainerAt(1),
  gprsSupportIndicator: optional(tagged(2, flag), V3),
  deliveryOutcomeIndicator: optional(tagged(3, flag), V3),
  additionalSmDeliveryOutcome: optional(tagged(4, deliveryOutcome), V3),
  additionalAbsentSubscriberDiagnosticSM: optional(tagged(5, integer), V3),
  ipSmGwIndicator: optional(tagged(6, flag), V3),
  ipSmGwSmDeliveryOutcome: optional(tagged(7, deliveryOutcome), V3),
  ipSmGwAbsentSubscriberDiagnosticSM: optional(tagged(8, integer), V3),
  imsi: optional(tagged(9, imsi), V3),
});

/** Version 1 has no outcome, and reports only absent subscribers. Later versions must have one. */
export const deliveryStatusArgument: typeof deliveryStatus = {
  ...deliveryStatus,
  write: (writer, value) =>
    deliveryStatus.write(writer, { ...value, smDeliveryOutcome: value.smDeliveryOutcome ?? 'absentSubscriber' }),
};

export const deliveryStatusResult = onlyIn(
  V2,
  bareBefore(3, 'storedMsisdn', isdnAddress, sequence({ storedMsisdn: optional(isdnAddress), extensionContainer })),
);

export const informArgument = sequence({
  storedMsisdn: optional(isdnAddress),
  mwStatus: optional(
    namedBits(['scAddressNotIncluded', 'mnrfSet', 'mcefSet', 'mnrgSet', 'mnr5gSet', 'mnr5gn3gSet'], 6),
  ),
  extensionContainer,
  absentSubscriberDiagnosticSM: optional(integer, V3),
  additionalAbsentSubscriberDiagnosticSM: optional(tagged(0, integer), V3),
});

export const alertArgument = sequence({ msisdn: isdnAddress, serviceCentreAddress: address });

const ready = sequence({
  imsi: tagged(0, imsi),
  alertReason: enumerated(['msPresent', 'memoryAvailable']),
  alertReasonIndicator: optional(flag, V3),
  extensionContainer,
  additionalAlertReasonIndicator: optional(tagged(1, flag), V3),
});

/** Version 1 has noteSubscriberPresent, whose argument is the bare IMSI. */
export const readyArgument: AsnType<AsnValue<typeof ready>> = {
  tags: [...ready.tags, ...imsi.tags],
  read: (reader) =>
    imsi.tags.includes(reader.tag) ? { imsi: imsi.read(reader), alertReason: 'msPresent' } : ready.read(reader),
  write(writer, value) {
    if (writer.version > 1) ready.write(writer, value);
    else if (value.alertReason === 'msPresent') imsi.write(writer, value.imsi);
    else throw new RangeError('version 1 can only say that the subscriber is present');
  },
};

export const emptyResult = onlyIn(V3, sequence({ extensionContainer }));
