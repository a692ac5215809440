import { writeTpAddress } from './address.ts';
import { withLength } from './octets.ts';
import { writeTimestamp } from './timestamp.ts';
import { Flag, Indicator, type SmsPayload, type SmsValidity, type Tpdu, ValidityFormat } from './tpdu.ts';

const MAX_COMMAND_DATA_OCTETS = 157;

export function encodeTpdu(tpdu: Tpdu): Buffer {
  const hasHeader = tpdu.type === 'SMS-COMMAND' ? tpdu.hasHeader : tpdu.userData?.hasHeader;
  const [first = 0, ...rest] = octetsOf(tpdu);
  return Buffer.from([first | bit(hasHeader, Flag.header), ...rest]);
}

function octetsOf(tpdu: Tpdu): number[] {
  switch (tpdu.type) {
    case 'SMS-SUBMIT': {
      const [format, ...validity] = validityOctets(tpdu.validity);
      const requests = bit(tpdu.statusReport, Flag.statusReport) | bit(tpdu.replyPath, Flag.replyPath);
      return [
        1 | format | requests | bit(tpdu.rejectDuplicates, Flag.rejectDuplicates),
        tpdu.reference,
        ...writeTpAddress(tpdu.recipient),
        ...codingOctets(tpdu),
        ...validity,
        ...userDataOctets(tpdu),
      ];
    }
    case 'SMS-DELIVER':
      return [
        deliveryFlags(tpdu) | bit(tpdu.statusReport, Flag.statusReport) | bit(tpdu.replyPath, Flag.replyPath),
        ...writeTpAddress(tpdu.sender),
        ...codingOctets(tpdu),
        ...writeTimestamp(tpdu.timestamp),
        ...userDataOctets(tpdu),
      ];
    case 'SMS-SUBMIT-REPORT':
      return [1, ...ifSet(tpdu.failureCause), indicatorOf(tpdu), ...writeTimestamp(tpdu.timestamp), ...indicated(tpdu)];
    case 'SMS-DELIVER-REPORT':
      return [0, ...ifSet(tpdu.failureCause), indicatorOf(tpdu), ...indicated(tpdu)];
    case 'SMS-STATUS-REPORT':
      return [
        2 | deliveryFlags(tpdu) | bit(tpdu.forCommand, Flag.statusReport),
        tpdu.reference,
        ...writeTpAddress(tpdu.recipient),
        ...writeTimestamp(tpdu.timestamp),
        ...writeTimestamp(tpdu.dischargeTime),
        tpdu.status,
        ...ifSet(indicatorOf(tpdu) || undefined),
        ...indicated(tpdu),
      ];
    case 'SMS-COMMAND':
      return [
        2 | bit(tpdu.statusReport, Flag.statusReport),
        tpdu.reference,
        tpdu.protocolId,
        tpdu.command,
        tpdu.messageNumber,
        ...writeTpAddress(tpdu.recipient),
        ...withLength(tpdu.data, 'TP-Command-Data', MAX_COMMAND_DATA_OCTETS),
      ];
  }
}

function bit(isSet: boolean | undefined, value: number): number {
  return isSet ? value : 0;
}

function ifSet(octet: number | undefined): number[] {
  return octet === undefined ? [] : [octet];
}

function deliveryFlags({ moreMessages, loopPrevention }: { moreMessages?: boolean; loopPrevention?: boolean }): number {
  return bit(!moreMessages, Flag.noMoreMessages) | bit(loopPrevention, Flag.loopPrevention);
}

function validityOctets(validity: SmsValidity | undefined): [format: number, ...period: number[]] {
  if (!validity) return [0];
  if ('relative' in validity) return [ValidityFormat.relative, validity.relative];
  if ('absolute' in validity) return [ValidityFormat.absolute, ...writeTimestamp(validity.absolute)];
  return [ValidityFormat.enhanced, ...validity.enhanced];
}

function indicatorOf({ protocolId, dataCoding, userData }: Partial<SmsPayload>): number {
  return (
    bit(protocolId !== undefined, Indicator.protocolId) |
    bit(dataCoding !== undefined, Indicator.dataCoding) |
    bit(userData !== undefined, Indicator.userData)
  );
}

function codingOctets({ protocolId, dataCoding }: Partial<SmsPayload>): number[] {
  return [...ifSet(protocolId), ...ifSet(dataCoding)];
}

function userDataOctets({ userData }: Partial<SmsPayload>): number[] {
  return userData ? [userData.length, ...userData.bytes] : [];
}

function indicated(payload: Partial<SmsPayload>): number[] {
  return [...codingOctets(payload), ...userDataOctets(payload)];
}
