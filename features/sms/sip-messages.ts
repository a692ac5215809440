import {
  addressUri,
  encodeRp,
  msisdnOfPublicIds,
  type RpMessage,
  SipRequest,
  type SipService,
  SMS_CONTENT_TYPE,
} from 'signalbox';
import type { SmsConfig } from './settings.ts';

const SENDER_HEADERS = ['P-Asserted-Identity', 'P-Preferred-Identity', 'From'];
/** The usual identity, which needs no canonical form to be read. */
const PLAIN_NUMBER_URI = /^tel:\+(\d{1,15})$|^sip:\+(\d{1,15})@[\w.-]+$/;

/** The sender's identities, from the most trustworthy header that has any. */
function senderUris(request: SipRequest): string[] {
  const name = SENDER_HEADERS.find((header) => request.has(header)) ?? 'From';
  return request
    .list(name)
    .map(addressUri)
    .filter((uri) => uri !== undefined);
}

/** The sender's international number, as digits. */
export function senderMsisdn(request: SipRequest): string | undefined {
  const uris = senderUris(request);
  const plain = uris.length === 1 ? PLAIN_NUMBER_URI.exec(uris[0] as string) : null;
  return plain?.[1] ?? plain?.[2] ?? msisdnOfPublicIds(uris);
}

/** The URI of this very node, so that a delivery report comes back to the session that waits for it. */
export function gatewayUri({ localUri }: SipService, { sipTransport }: SmsConfig): string {
  return sipTransport ? `${localUri.replace(/;transport=\w+/i, '')};transport=${sipTransport}` : localUri;
}

/** A MESSAGE from the gateway at `ownUri` to a phone. */
export function rpRequest(target: string, rp: RpMessage, ownUri: string, { icscfUri }: SmsConfig): SipRequest {
  const request = new SipRequest('MESSAGE', target);
  if (icscfUri) request.add('Route', /;lr\b/i.test(icscfUri) ? `<${icscfUri}>` : `<${icscfUri};lr>`);
  return request
    .add('From', `<${ownUri}>`)
    .add('P-Asserted-Identity', `<${ownUri}>`)
    .add('Accept-Contact', '*;+g.3gpp.smsip;require;explicit')
    .add('Content-Transfer-Encoding', 'binary')
    .setBody(SMS_CONTENT_TYPE, encodeRp(rp));
}

/** The MESSAGE that carries an RP-ACK or RP-ERROR back to the sender of `request` (TS 24.341 §5.3.3.4.3). */
export function rpReply(request: SipRequest, rp: RpMessage, sip: SipService, config: SmsConfig): SipRequest {
  return rpRequest(senderUris(request)[0] ?? request.fromUri, rp, gatewayUri(sip, config), config)
    .add('In-Reply-To', request.callId)
    .add('Request-Disposition', 'fork');
}
