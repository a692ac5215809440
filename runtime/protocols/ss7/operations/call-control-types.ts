// CAP: TS 29.078 6.1.1.
import { Tag } from '../ber/reader.ts';
import { alsoRead, optional, sequence, sequenceOf } from '../ber/structures.ts';
import { type AsnType, enumerated, explicit, flag, integer, octets, simpleType, tagged } from '../ber/types.ts';
import { readDigits } from '../digits.ts';
import { addressOf, code, imsi, isdnAddress, writeDigits } from './common-types.ts';
import { basicService, locationInformation, subscriberState } from './subscriber-types.ts';

/** A number as ISUP carries it (Q.763 3.9 and 3.10). */
export interface IsupNumber {
  readonly digits: string;
  /** 3 national, 4 international. */
  readonly nature: number;
  /** 1 ISDN (E.164). */
  readonly plan: number;
  /** Of a calling or redirecting party: 0 allowed, 1 restricted, 2 not available. */
  readonly presentation?: number | undefined;
  /** Of a calling party: 1 verified, 3 provided by the network. */
  readonly screening?: number | undefined;
}

const isupNumber: AsnType<IsupNumber> = simpleType<IsupNumber>(
  Tag.OctetString,
  (reader) => {
    reader.primitive(2, 18);
    const { bytes, start, end } = reader;
    const [first = 0, second = 0] = reader.contents();
    return {
      digits: readDigits(bytes, start + 2, end, first >= 0x80),
      nature: first & 0x7f,
      plan: (second >> 4) & 7,
      presentation: (second >> 2) & 3,
      screening: second & 3,
    };
  },
  (writer, { digits, nature, plan, presentation = 0, screening = 0 }, tag) => {
    const start = writer.open(tag, false);
    writer.octet(((digits.length & 1) << 7) | nature);
    writer.octet((plan << 4) | (presentation << 2) | screening);
    writeDigits(writer, digits, 0, 32, 0);
    writer.close(start);
  },
);

/** A Q.850 cause value. It is sent as coming from the public network that serves the local user. */
const cause = simpleType<number>(
  Tag.OctetString,
  (reader) => {
    reader.primitive(2, 32);
    const [first = 0, second = 0, third = 0] = reader.contents();
    return (first & 0x80 ? second : third) & 0x7f;
  },
  (writer, value, tag) => writer.octets(tag, Uint8Array.of(0x82, 0x80 | value)),
);

const eventType = enumerated(
  [
    ...(['collectedInfo', 'analyzedInformation', 'routeSelectFailure', 'oCalledPartyBusy', 'oNoAnswer'] as const),
    ...(['oAnswer', 'oMidCall', 'oDisconnect', 'oAbandon', undefined, 'termAttemptAuthorized'] as const),
    ...(['tBusy', 'tNoAnswer'] as const),
  ],
  2,
);

export const initialDpArgument = sequence({
  serviceKey: tagged(0, integer),
  calledPartyNumber: optional(tagged(2, isupNumber)),
  callingPartyNumber: optional(tagged(3, isupNumber)),
  callingPartysCategory: optional(tagged(5, code)),
  locationNumber: optional(tagged(10, isupNumber)),
  originalCalledPartyId: optional(tagged(12, isupNumber)),
  eventTypeBcsm: optional(tagged(28, eventType)),
  redirectingPartyId: optional(tagged(29, isupNumber)),
  redirectionInformation: optional(tagged(30, octets(2))),
  imsi: optional(tagged(50, imsi)),
  subscriberState: optional(explicit(51, subscriberState)),
  locationInformation: optional(tagged(52, locationInformation)),
  basicService: optional(explicit(53, basicService)),
  callReferenceNumber: optional(tagged(54, octets(1, 8))),
  mscAddress: optional(tagged(55, isdnAddress)),
  calledPartyBcdNumber: optional(tagged(56, addressOf(41))),
  timeAndTimezone: optional(tagged(57, octets(8))),
  callForwardingSsPending: optional(tagged(58, flag)),
});

export const connectArgument = sequence({
  destinationRoutingAddress: tagged(0, sequenceOf(isupNumber)),
  originalCalledPartyId: optional(tagged(6, isupNumber)),
  callingPartysCategory: optional(tagged(28, code)),
  redirectingPartyId: optional(tagged(29, isupNumber)),
  redirectionInformation: optional(tagged(30, octets(2))),
  suppressionOfAnnouncement: optional(tagged(55, flag)),
  oCsiApplicable: optional(tagged(56, flag)),
});

/** Phase 4 may wrap the cause, to add extensions. */
export const releaseCallArgument = alsoRead<{ cause: number }>(
  {
    tags: cause.tags,
    read: (reader) => ({ cause: cause.read(reader) }),
    write: (writer, value) => cause.write(writer, value.cause),
  },
  tagged(2, sequence({ cause: tagged(0, cause) })),
);

/** CAP numbers its errors in its own way (TS 29.078 5.4). */
export const CapErrorCode = {
  canceled: 0,
  cancelFailed: 1,
  etcFailed: 3,
  improperCallerResponse: 4,
  missingCustomerRecord: 6,
  missingParameter: 7,
  parameterOutOfRange: 8,
  requestedInfoError: 10,
  systemFailure: 11,
  taskRefused: 12,
  unavailableResource: 13,
  unexpectedComponentSequence: 14,
  unexpectedDataValue: 15,
  unexpectedParameter: 16,
  unknownLegId: 17,
  unknownPdpId: 50,
  unknownCsid: 51,
} as const;
