import { SipEntity } from '../../protocols/sip/message/headers.ts';
import { setBodyParts } from '../../protocols/sip/message/multipart.ts';
import { escapeXml, parseXml } from '../../protocols/xml/parse-xml.ts';
import type { BodyFormat } from '../area.ts';
import type { SipExtension } from '../sip/extension.ts';
import { HOME_DOMAIN } from './device.ts';
import { numberOf } from './registering.ts';

const OFFER = 'v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\nm=audio 0 RTP/AVP 8\r\n';

export const USSD_BODY = {
  contentType: 'application/vnd.3gpp.ussd+xml',
  decode(bytes) {
    const data = parseXml(bytes);
    return {
      text: data.child('ussd-string')?.rawText,
      language: data.child('language')?.text,
      errorCode: data.child('error-code')?.text,
    };
  },
} satisfies BodyFormat;

/** TS 24.390 §4.5.4.1. */
export const USSD_DIALLING: SipExtension = {
  properties: {},
  sends: {
    ussd: {
      type: 'object',
      properties: {
        text: { type: 'string', description: 'The USSD string, such as `*100#`.' },
        language: { type: 'string', default: 'en', description: 'Its language tag.' },
      },
      required: ['text'],
      additionalProperties: false,
    },
  },
  receives: ['ussd'],
  attach: (agent) => ({
    send(_name, details) {
      const { text, language } = details as { text: string; language: string };
      const data = `<language>${escapeXml(language)}</language><ussd-string>${escapeXml(text)}</ussd-string>`;
      const whole = new SipEntity();
      setBodyParts(whole, [
        new SipEntity().setBody('application/sdp', OFFER),
        new SipEntity().setBody(
          USSD_BODY.contentType,
          `<?xml version="1.0" encoding="UTF-8"?><ussd-data>${data}</ussd-data>`,
        ),
      ]);
      void agent.request('INVITE', {
        to: `sip:${encodeURIComponent(text)};phone-context=${HOME_DOMAIN}@${HOME_DOMAIN};user=dialstring`,
        headers: { 'P-Asserted-Identity': `<tel:+${numberOf(agent)}>`, 'Recv-Info': 'g.3gpp.ussd' },
        contentType: whole.get('Content-Type'),
        body: whole.body,
      });
    },
    handle({ contentType, body }) {
      if (contentType === USSD_BODY.contentType) agent.context.received('ussd', USSD_BODY.decode(body), 'USSD answer');
      return false;
    },
  }),
};
