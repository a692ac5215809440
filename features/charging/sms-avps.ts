import {
  type Avps,
  ChargedCall,
  type Registration,
  RegistrationRecords,
  type SmsAddress,
  type Tpdu,
  userEquipmentAvps,
} from 'signalbox';
import { IMSI, MSISDN, ShortMessage } from '../sms/fields.ts';
import { SmsServiceCentre } from '../sms/message-fields.ts';
import { ImsiMccMnc, PaniMccsMncs, PvniMccMnc } from '../sms/network/fields.ts';
import type { MccMnc } from '../sms/network/mcc-mnc.ts';
import { DialogueAddresses, OrigSccpAddress } from './fields.ts';

/** What requests and records about short messages are made from. */
export const SMS_SOURCES = [
  MSISDN,
  IMSI,
  ShortMessage,
  SmsServiceCentre,
  OrigSccpAddress,
  DialogueAddresses,
  ChargedCall,
  RegistrationRecords,
  PaniMccsMncs,
  PvniMccMnc,
  ImsiMccMnc,
] as const;

type Sources = { readonly [F in (typeof SMS_SOURCES)[number] as F['name']]: F['valueType'] };

const MESSAGE_TYPES = {
  'SMS-SUBMIT': 'SUBMISSION',
  'SMS-COMMAND': 'SUBMISSION',
  'SMS-DELIVER': 'DELIVER',
  'SMS-STATUS-REPORT': 'STATUS_REPORT',
  'SMS-SUBMIT-REPORT': 'DELIVERY_REPORT',
  'SMS-DELIVER-REPORT': 'DELIVERY_REPORT',
} as const;

/** The content of SMS-Information (TS 32.274 section 6.3.1.2). It never holds the text. */
export function smsInformation(fields: Sources, tpdu: Tpdu | undefined, sent?: number, gatewayAddress?: string): Avps {
  const origin = fields.DialogueAddresses?.origin;
  const destination = fields.DialogueAddresses?.destination;
  const served = fields.MSISDN === undefined ? undefined : addressAvps({ address: fields.MSISDN, type: 0x91 });
  const other = tpdu && ('sender' in tpdu ? tpdu.sender : 'recipient' in tpdu ? tpdu.recipient : undefined);
  const isSubmission = tpdu !== undefined && MESSAGE_TYPES[tpdu.type] === 'SUBMISSION';
  const report = tpdu?.type === 'SMS-STATUS-REPORT' ? tpdu : undefined;
  const dischargeTime = report ? Date.parse(report.dischargeTime) : Number.NaN;
  const payload = tpdu && 'userData' in tpdu ? tpdu : undefined;
  const userData = payload?.userData;
  return {
    'SMS-Node': 'IP_SM_GW',
    'Client-Address': gatewayAddress,
    'Originator-SCCP-Address': e164(origin?.digits),
    'SMSC-Address': e164(fields.SmsServiceCentre),
    'Data-Coding-Scheme': payload?.dataCoding,
    'SM-Discharge-Time': Number.isNaN(dischargeTime) ? undefined : dischargeTime,
    'SM-Message-Type': isSubmission ? 'SUBMISSION' : report && 'DELIVERY_REPORT',
    'Originator-Interface': origin
      ? {
          'Interface-Id': `SCCP Address=${fields.OrigSccpAddress}`,
          'Interface-Text': 'IP-SM-GW/GSM MAP',
          'Interface-Port': origin.ssn === undefined ? undefined : `SSN=${origin.ssn}`,
          'Interface-Type': 'MOBILE_TERMINATING',
        }
      : isSubmission
        ? { 'Interface-Text': 'IP-SM-GW/SIP', 'Interface-Type': 'MOBILE_ORIGINATING' }
        : undefined,
    'SM-Protocol-ID': tpdu?.protocolId === undefined ? undefined : Buffer.of(tpdu.protocolId),
    'SM-Status': report && Buffer.of(report.status),
    'SM-User-Data-Header': userData?.hasHeader ? userData.bytes.subarray(0, 1 + (userData.bytes[0] ?? 0)) : undefined,
    'Number-Of-Messages-Sent': sent,
    'Recipient-Info': {
      'Recipient-Address': isSubmission ? other && addressAvps(other) : served,
      'Recipient-SCCP-Address': e164(destination?.digits),
    },
    'Originator-Received-Address': isSubmission ? served : other && addressAvps(other),
  };
}

/** Who the subscriber is and where: the AVPs that stand beside SMS-Information. */
export function subscriberAvps(fields: Sources, now: number): Avps {
  const [registration] = fields.RegistrationRecords ?? [];
  const network = (codes: MccMnc | undefined, source: Registration | undefined): Avps | undefined =>
    codes && { 'OC-MCC-MNC': codes.mcc + codes.mnc, 'OC-Age-Of-Information': Math.floor(source?.createdAt ?? now) };
  return {
    'User-Name': registration?.privateId,
    'User-Equipment-Info': fields.ChargedCall?.userEquipment() ?? userEquipmentAvps(registration?.contacts[0]),
    'OC-SM-Message-Type': fields.ShortMessage && MESSAGE_TYPES[fields.ShortMessage.type],
    'OC-Access-Network-MCC-MNC': fields.PaniMccsMncs?.map((codes) => network(codes, registration)),
    'OC-Visited-Network-MCC-MNC': network(fields.PvniMccMnc, registration),
    'OC-IMSI-MCC-MNC': network(fields.ImsiMccMnc, undefined),
  };
}

function addressAvps({ address, type }: SmsAddress): Avps {
  return { 'Address-Type': (type & 0x70) === 0x50 ? 'ALPHANUMERIC_SHORTCODE' : 'MSISDN', 'Address-Data': address };
}

/** An address from the network may hold signs that the AVP cannot, which is no reason to lose the record. */
function e164(digits: string | undefined): string | undefined {
  return digits !== undefined && /^\+?\d+$/.test(digits) ? digits : undefined;
}
