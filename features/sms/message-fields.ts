import { decodeTpdu, defineField, readDataCoding, type SmsDirection, SmsFormatError, type Tpdu } from 'signalbox';
import { ShortMessage } from './fields.ts';

export const SmsSender = defineField({
  name: 'SmsSender',
  type: 'string',
  summary: 'Who sent the short message: digits without a plus, or an alphanumeric name.',
});

export const SmsRecipient = defineField({
  name: 'SmsRecipient',
  type: 'string',
  summary: 'Who the short message is for: digits without a plus. In a submission they are as the sender typed them.',
});

export const SmsMessageClass = defineField({
  name: 'SmsMessageClass',
  type: 'number',
  summary: 'The message class: 0 is shown at once, 1 is for the phone, 2 for the SIM, 3 for equipment. Mostly unset.',
});

export const SmsProtocolId = defineField({
  name: 'SmsProtocolId',
  type: 'number',
  summary: 'TP-Protocol-Identifier: 64 is a silent message, and 127 a download to the SIM.',
});

export const SmsType = defineField({
  name: 'SmsType',
  type: 'enum',
  values: ['SUBMIT', 'COMMAND', 'DELIVER', 'STATUS_REPORT'],
  summary: 'The kind of TPDU.',
});

export const SmsServiceCentre = defineField({
  name: 'SmsServiceCentre',
  type: 'string',
  summary: 'The number of the service centre that the message is for, or comes from.',
});

/** What scripts can test of a submission or a delivery. */
export const MESSAGE_FIELDS = [
  ShortMessage,
  SmsSender,
  SmsRecipient,
  SmsMessageClass,
  SmsProtocolId,
  SmsType,
  SmsServiceCentre,
] as const;

type MessageFields = { [F in (typeof MESSAGE_FIELDS)[number] as F['name']]: F['valueType'] };

const TYPES: Partial<Record<Tpdu['type'], MessageFields['SmsType']>> = {
  'SMS-SUBMIT': 'SUBMIT',
  'SMS-COMMAND': 'COMMAND',
  'SMS-DELIVER': 'DELIVER',
  'SMS-STATUS-REPORT': 'STATUS_REPORT',
};

interface Envelope {
  readonly direction: SmsDirection;
  /** The sender of a submission, the recipient of a delivery. */
  readonly subscriber: string | undefined;
  readonly serviceCentre: string | undefined;
}

/** Fills the fields. `ShortMessage` is left unset if the TPDU is damaged or is only a report; the result says why. */
export function exposeMessage(fields: MessageFields, bytes: Buffer, envelope: Envelope): string | undefined {
  const read = readMessage(bytes, envelope.direction);
  const tpdu = typeof read === 'string' ? undefined : read;
  const other = tpdu && ('sender' in tpdu ? tpdu.sender : 'recipient' in tpdu ? tpdu.recipient : undefined)?.address;
  const isSubmission = envelope.direction === 'mo';
  const dataCoding = tpdu && 'dataCoding' in tpdu ? tpdu.dataCoding : undefined;
  fields.ShortMessage = tpdu;
  fields.SmsType = tpdu && TYPES[tpdu.type];
  fields.SmsSender = isSubmission ? envelope.subscriber : other;
  fields.SmsRecipient = isSubmission ? other : envelope.subscriber;
  fields.SmsMessageClass = dataCoding === undefined ? undefined : readDataCoding(dataCoding).messageClass;
  fields.SmsProtocolId = tpdu?.protocolId;
  fields.SmsServiceCentre = envelope.serviceCentre;
  return typeof read === 'string' ? read : undefined;
}

function readMessage(bytes: Buffer, direction: SmsDirection): Tpdu | string {
  try {
    const tpdu = decodeTpdu(bytes, direction);
    return TYPES[tpdu.type] ? tpdu : `an ${tpdu.type} is not a message`;
  } catch (error) {
    if (error instanceof SmsFormatError) return error.message;
    throw error;
  }
}
