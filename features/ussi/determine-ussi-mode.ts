import { defineFeature, isSipRequest, parseSipUri, pointsOf } from 'signalbox';

/** TS 22.090 §5.1.2: a service code between `*` or `#` and `#`, or a short string that is not 1X. */
const USSD_STRING = /^(?:[*#]{1,3}\d.*#|(?!1\d)\d{1,2})$/;

export const DetermineUssiMode = defineFeature({
  name: 'DetermineUssiMode',
  summary: 'Selects the plan USSI for an INVITE to a USSD dial string. Any other is proxied, without Record-Route.',
  points: pointsOf(['setup'], ['SipAccess']),
  selectsPlans: ['USSI'],
  counters: {
    MessageIsUssiRequest: 'The INVITE was for USSD.',
    MessageNotUssiRequest: 'It was not.',
  },
  run({ session, counters }) {
    const { event } = session;
    if (!isSipRequest(event)) return;
    if (event.message.method === 'INVITE' && isUssdDialString(event.message.uri)) {
      counters.MessageIsUssiRequest.increment();
      session.setKey('planId', 'USSI');
    } else {
      counters.MessageNotUssiRequest.increment();
      event.leg.proxy();
    }
  },
});

/** RFC 4967. */
function isUssdDialString(text: string): boolean {
  const uri = parseSipUri(text);
  if (uri?.scheme !== 'sip' || uri.parameters.get('user')?.toLowerCase() !== 'dialstring') return false;
  return USSD_STRING.test((uri.user ?? '').replace(/;.*/, '').replaceAll('%23', '#').replace(/%2a/gi, '*'));
}
