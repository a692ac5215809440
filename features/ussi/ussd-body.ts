import {
  escapeXml,
  findBody,
  parseXml,
  Sdp,
  type SipRequest,
  SipSyntaxError,
  type UssdLanguage,
  ussdLanguageOfTag,
} from 'signalbox';

export const USSD_CONTENT_TYPE = 'application/vnd.3gpp.ussd+xml';

/** TS 24.390 §4.5.4.1. Throws, with the cause, unless the INVITE has both an offer and a USSD string. */
export function readUssiInvite(invite: SipRequest) {
  const xml = findBody(invite, USSD_CONTENT_TYPE);
  if (!xml) throw new SipSyntaxError(`The INVITE has no ${USSD_CONTENT_TYPE} body`);
  const offer = Sdp.parse(findBody(invite, 'application/sdp') ?? '');
  if (!offer) throw new SipSyntaxError('The INVITE has no session description');
  const data = parseXml(xml);
  const text = data.is('ussd-data') ? data.child('ussd-string')?.text : undefined;
  if (!text) throw new SipSyntaxError('The body has no ussd-data with a ussd-string');
  return { offer, text, language: ussdLanguageOfTag(data.child('language')?.text ?? '') };
}

/** TS 24.390 §5.1.3. */
export function ussdAnswerBody(text: string, language: UssdLanguage): string {
  const tag = language === 'UNSPECIFIED' ? 'und' : language.toLowerCase();
  return ussdData(`<language>${tag}</language><ussd-string>${escapeXml(text)}</ussd-string>`);
}

export function ussdErrorBody(code: number): string {
  return ussdData(`<error-code>${code}</error-code>`);
}

function ussdData(content: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\r\n<ussd-data>${content}</ussd-data>\r\n`;
}
