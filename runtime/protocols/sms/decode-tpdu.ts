import { readTpAddress } from './address.ts';
import { OctetReader, SmsFormatError } from './octets.ts';
import { readTimestamp } from './timestamp.ts';
import {
  Flag,
  Indicator,
  type SmsDirection,
  type SmsPayload,
  type SmsValidity,
  type Tpdu,
  ValidityFormat,
} from './tpdu.ts';
import { readUserData } from './user-data.ts';

type Read = (reader: OctetReader, first: number, failed: boolean | undefined) => Tpdu;

const TIMESTAMP = 'TP-Service-Centre-Time-Stamp';
const LOWEST_FAILURE_CAUSE = 0x80;

/**
 * `failed` says whether a report came in an RP-ERROR, and so has a failure cause. Left out, that is told from the
 * report's second octet. Octets after the last field are ignored.
 */
export function decodeTpdu(bytes: Buffer, direction: SmsDirection, failed?: boolean): Tpdu {
  const reader = new OctetReader(bytes);
  const first = reader.octet('TP-Message-Type-Indicator');
  const read = READERS[direction][first & 3];
  if (!read) throw new SmsFormatError('TP-Message-Type-Indicator 3 is reserved');
  return read(reader, first, failed);
}

const readSubmit: Read = (reader, first) => {
  const reference = reader.octet('TP-Message-Reference');
  const recipient = readTpAddress(reader, 'TP-Destination-Address');
  const protocolId = reader.octet('TP-Protocol-Identifier');
  const dataCoding = reader.octet('TP-Data-Coding-Scheme');
  return {
    type: 'SMS-SUBMIT',
    rejectDuplicates: has(first, Flag.rejectDuplicates),
    replyPath: has(first, Flag.replyPath),
    statusReport: has(first, Flag.statusReport),
    reference,
    recipient,
    protocolId,
    dataCoding,
    validity: readValidity(reader, first & ValidityFormat.mask),
    userData: readUserData(reader, dataCoding, has(first, Flag.header)),
  };
};

const readDeliver: Read = (reader, first) => {
  const sender = readTpAddress(reader, 'TP-Originating-Address');
  const protocolId = reader.octet('TP-Protocol-Identifier');
  const dataCoding = reader.octet('TP-Data-Coding-Scheme');
  return {
    type: 'SMS-DELIVER',
    moreMessages: !has(first, Flag.noMoreMessages),
    loopPrevention: has(first, Flag.loopPrevention),
    replyPath: has(first, Flag.replyPath),
    statusReport: has(first, Flag.statusReport),
    sender,
    protocolId,
    dataCoding,
    timestamp: readTimestamp(reader, TIMESTAMP),
    userData: readUserData(reader, dataCoding, has(first, Flag.header)),
  };
};

const readSubmitReport: Read = (reader, first, failed) => {
  const failureCause = readFailureCause(reader, failed);
  const indicator = readIndicator(reader);
  const timestamp = readTimestamp(reader, TIMESTAMP);
  return { type: 'SMS-SUBMIT-REPORT', failureCause, timestamp, ...readIndicated(reader, first, indicator) };
};

const readDeliverReport: Read = (reader, first, failed) => ({
  type: 'SMS-DELIVER-REPORT',
  failureCause: readFailureCause(reader, failed),
  ...readIndicated(reader, first, readIndicator(reader)),
});

const readStatusReport: Read = (reader, first) => ({
  type: 'SMS-STATUS-REPORT',
  moreMessages: !has(first, Flag.noMoreMessages),
  loopPrevention: has(first, Flag.loopPrevention),
  forCommand: has(first, Flag.statusReport),
  reference: reader.octet('TP-Message-Reference'),
  recipient: readTpAddress(reader, 'TP-Recipient-Address'),
  timestamp: readTimestamp(reader, TIMESTAMP),
  dischargeTime: readTimestamp(reader, 'TP-Discharge-Time'),
  status: reader.octet('TP-Status'),
  ...readIndicated(reader, first, readIndicator(reader)),
});

const readCommand: Read = (reader, first) => ({
  type: 'SMS-COMMAND',
  statusReport: has(first, Flag.statusReport),
  hasHeader: has(first, Flag.header),
  reference: reader.octet('TP-Message-Reference'),
  protocolId: reader.octet('TP-Protocol-Identifier'),
  command: reader.octet('TP-Command-Type'),
  messageNumber: reader.octet('TP-Message-Number'),
  recipient: readTpAddress(reader, 'TP-Destination-Address'),
  data: reader.counted('TP-Command-Data'),
});

/** By TP-Message-Type-Indicator. */
const READERS = {
  mo: [readDeliverReport, readSubmit, readCommand],
  mt: [readDeliver, readSubmitReport, readStatusReport],
};

function has(octet: number, bit: number): boolean {
  return (octet & bit) !== 0;
}

function readValidity(reader: OctetReader, format: number): SmsValidity | undefined {
  const part = 'TP-Validity-Period';
  if (format === ValidityFormat.relative) return { relative: reader.octet(part) };
  if (format === ValidityFormat.absolute) return { absolute: readTimestamp(reader, part) };
  return format === ValidityFormat.enhanced ? { enhanced: reader.octets(7, part) } : undefined;
}

function readFailureCause(reader: OctetReader, failed: boolean | undefined): number | undefined {
  return (failed ?? (reader.peek() ?? 0) >= LOWEST_FAILURE_CAUSE) ? reader.octet('TP-Failure-Cause') : undefined;
}

/** Older phones and service centres end a report before its indicator. */
function readIndicator(reader: OctetReader): number {
  const part = 'TP-Parameter-Indicator';
  const indicator = reader.remaining > 0 ? reader.octet(part) : 0;
  for (let last = indicator; has(last, Indicator.extension); ) last = reader.octet(part);
  return indicator;
}

function readIndicated(reader: OctetReader, first: number, indicator: number): Partial<SmsPayload> {
  const payload: { -readonly [Key in keyof SmsPayload]?: SmsPayload[Key] } = {};
  if (has(indicator, Indicator.protocolId)) payload.protocolId = reader.octet('TP-Protocol-Identifier');
  if (has(indicator, Indicator.dataCoding)) payload.dataCoding = reader.octet('TP-Data-Coding-Scheme');
  if (has(indicator, Indicator.userData)) {
    payload.userData = readUserData(reader, payload.dataCoding ?? 0, has(first, Flag.header));
  }
  return payload;
}
