import { messageOf } from '../../host/errors.ts';
import type { SmsAddress } from './address.ts';
import { readDataCoding } from './data-coding.ts';
import { decodeTpdu } from './decode-tpdu.ts';
import { decodeRp, rpCauseName } from './rp.ts';
import type { SmsDirection, SmsValidity } from './tpdu.ts';
import { concatenationOf, readSmsContent, type SmsUserData } from './user-data.ts';

type Description = Record<string, unknown>;

const TYPES_OF_NUMBER = [
  'unknown',
  'international',
  'national',
  'networkSpecific',
  'subscriber',
  'alphanumeric',
  'abbreviated',
  'reserved',
];

/** An RP message as JSON, with the TPDU inside it. */
export function describeRp(bytes: Buffer): Description {
  const message = decodeRp(bytes);
  const description: Description = { ...message };
  if (message.type === 'RP-DATA') description.serviceCentre = describeAddress(message.serviceCentre);
  if (message.type === 'RP-ERROR') description.causeName = rpCauseName(message.cause);
  if (message.type === 'RP-SMMA' || !message.tpdu) return description;
  const { tpdu, direction, type } = message;
  return { ...description, tpdu: orHex(tpdu, () => describeTpdu(tpdu, direction, type === 'RP-ERROR')) };
}

export function describeTpdu(bytes: Buffer, direction: SmsDirection, failed?: boolean): Description {
  const tpdu = decodeTpdu(bytes, direction, failed);
  const description: Description = { ...tpdu };
  if ('sender' in tpdu) description.sender = describeAddress(tpdu.sender);
  if ('recipient' in tpdu) description.recipient = describeAddress(tpdu.recipient);
  if (tpdu.type === 'SMS-SUBMIT') description.validity = describeValidity(tpdu.validity);
  if (tpdu.type === 'SMS-COMMAND') return { ...description, data: tpdu.data.toString('hex') };
  const { userData, dataCoding = 0 } = tpdu;
  if (userData) description.userData = orHex(userData.bytes, () => describeUserData(userData, dataCoding));
  return description;
}

function describeUserData(userData: SmsUserData, dataCoding: number): Description {
  const { header, body } = readSmsContent(userData, dataCoding);
  return {
    ...readDataCoding(dataCoding),
    length: userData.length,
    header: userData.hasHeader ? header.map(({ id, data }) => ({ id, hex: data.toString('hex') })) : undefined,
    concatenation: concatenationOf(header),
    ...(typeof body === 'string' ? { text: body } : { data: body.toString('hex') }),
  };
}

function describeAddress(address: SmsAddress | undefined): Description | undefined {
  if (!address) return undefined;
  const { type } = address;
  return { address: address.address, typeOfNumber: TYPES_OF_NUMBER[(type >> 4) & 7], numberingPlan: type & 0x0f };
}

function describeValidity(validity: SmsValidity | undefined): Description | undefined {
  if (!validity || 'absolute' in validity) return validity;
  if ('enhanced' in validity) return { enhanced: validity.enhanced.toString('hex') };
  return { ...validity, minutes: relativeMinutes(validity.relative) };
}

/** TS 23.040 §9.2.3.12.1. */
function relativeMinutes(period: number): number {
  if (period < 144) return (period + 1) * 5;
  if (period < 168) return 720 + (period - 143) * 30;
  return (period < 197 ? period - 166 : (period - 192) * 7) * 1440;
}

function orHex(bytes: Buffer, describe: () => Description): Description {
  try {
    return describe();
  } catch (error) {
    return { hex: bytes.toString('hex'), error: messageOf(error) };
  }
}
