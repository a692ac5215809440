export { formatSmsAddress, type SmsAddress, SmsAddressType, smsAddress } from '../../protocols/sms/address.ts';
export { composeSms, type SmsComposition } from '../../protocols/sms/compose.ts';
export { readDataCoding, type SmsAlphabet, type SmsDataCoding } from '../../protocols/sms/data-coding.ts';
export { decodeTpdu } from '../../protocols/sms/decode-tpdu.ts';
export { encodeTpdu } from '../../protocols/sms/encode-tpdu.ts';
export {
  isGsmText,
  packSeptets,
  septetsToText,
  textToSeptets,
  unpackSeptets,
} from '../../protocols/sms/gsm-alphabet.ts';
export { SmsFormatError } from '../../protocols/sms/octets.ts';
export * from '../../protocols/sms/rp.ts';
export { smsTimestamp } from '../../protocols/sms/timestamp.ts';
export type {
  SmsCommand,
  SmsDeliver,
  SmsDeliverReport,
  SmsDirection,
  SmsPayload,
  SmsStatusReport,
  SmsSubmit,
  SmsSubmitReport,
  SmsValidity,
  Tpdu,
} from '../../protocols/sms/tpdu.ts';
export {
  concatenationOf,
  readSmsContent,
  type SmsConcatenation,
  type SmsContent,
  type SmsHeaderElement,
  type SmsUserData,
  writeSmsContent,
} from '../../protocols/sms/user-data.ts';
export * from './stored-routing.ts';
