import { DURATION } from '../behaviour.ts';
import type { SipExtension } from '../sip/extension.ts';

/** Makes a SIP party an announcement server (RFC 4240 §3): it answers, plays for a while, and hangs up. */
export const MEDIA_SERVER: SipExtension = {
  properties: {
    playsFor: { ...DURATION, description: 'Makes it a media server, whose announcements each last this long.' },
  },
  sends: {},
  receives: [],
  attach: ({ context }) => ({
    handle({ method, uri = '', header }, reply) {
      const { playsFor } = context.config as { playsFor?: string };
      if (playsFor === undefined || method !== 'INVITE' || /;tag=/i.test(header('To') ?? '')) return false;
      if (!/;play=[^;]/i.test(uri)) {
        reply(400, { headers: { Warning: '399 mrf "Mandatory play parameter missing"' } });
        return true;
      }
      const call = reply(200);
      context.after(playsFor, () => call.hangUp());
      return true;
    },
  }),
};
