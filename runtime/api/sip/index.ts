export { type MediaDirection, Sdp, SdpSection } from '../../protocols/sdp/sdp.ts';
export { addressUri, formatSipAddress, parseSipAddress, type SipAddress } from '../../protocols/sip/message/address.ts';
export { SipEntity, type SipHeader } from '../../protocols/sip/message/headers.ts';
export { type SipMessage, SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
export { bodyParts, findBody, setBodyParts } from '../../protocols/sip/message/multipart.ts';
export { parseSipMessage } from '../../protocols/sip/message/parse.ts';
export {
  formatSipParameters,
  parseParameterised,
  parseSipParameters,
  quote,
  type SipParameters,
  SipSyntaxError,
  unquote,
} from '../../protocols/sip/message/syntax.ts';
export {
  digitsOf,
  formatSipUri,
  parseSipUri,
  type SipUri,
  telephoneNumberOf,
} from '../../protocols/sip/message/uri.ts';
export * from './events.ts';
export * from './leg.ts';
export * from './service.ts';
