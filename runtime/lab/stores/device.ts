import type { Infer } from '../../api/settings.ts';
import { DURATION, parseDuration } from '../behaviour.ts';

export const HOME_DOMAIN = 'ims.example.com';

export const DEVICE = {
  type: 'object',
  properties: {
    device: { type: 'integer', minimum: 1, maximum: 99, description: "Which of the subscriber's devices; 1 if unset." },
    sms: { type: 'boolean', description: 'With false, the device does not take short messages over SIP.' },
    expiresIn: { ...DURATION, description: 'The lifetime of the registration; a week if unset.' },
    identities: {
      type: 'array',
      items: { type: 'string' },
      minItems: 1,
      description: 'The implicit registration set; a SIP URI and a tel URI of the number if unset.',
    },
    gruu: { type: 'string', description: 'Its public GRUU.' },
    accessNetwork: { type: 'string', description: 'P-Access-Network-Info.' },
    visitedNetwork: { type: 'string', description: 'P-Visited-Network-ID.' },
  },
  additionalProperties: false,
} as const;

export type DeviceSpec = Infer<typeof DEVICE>;

/** The same for a preloaded device and one that registers, so that either can follow the other. */
export function describeDevice(number: string, spec: DeviceSpec) {
  const { device = 1, sms = true, expiresIn = '7d', gruu } = spec;
  const instance = `+sip.instance="<urn:uuid:00000000-0000-4000-8000-${`${device}`.padStart(12, '0')}>"`;
  return {
    callId: `register-${number}-${device}`,
    privateId: `${number}@${HOME_DOMAIN}`,
    publicIds: spec.identities ?? [`sip:+${number}@${HOME_DOMAIN}`, `tel:+${number}`],
    contact: `<sip:+${number}@192.0.2.${device}>;${instance}${sms ? ';+g.3gpp.smsip' : ''}${gruu ? `;pub-gruu="${gruu}"` : ''}`,
    expiresSeconds: Math.ceil(parseDuration(expiresIn) / 1000),
  };
}
