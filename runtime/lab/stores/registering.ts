import { UserError } from '../../host/errors.ts';
import { SipEntity } from '../../protocols/sip/message/headers.ts';
import { SipRequest } from '../../protocols/sip/message/message.ts';
import { setBodyParts } from '../../protocols/sip/message/multipart.ts';
import type { Data } from '../peer.ts';
import type { SipAgent, SipExtension } from '../sip/extension.ts';
import { DEVICE, type DeviceSpec, describeDevice, HOME_DOMAIN } from './device.ts';

/** A party plays its own S-CSCF: it sends the third-party REGISTER that its registration would cause. */
export const REGISTERING: SipExtension = {
  properties: {},
  sends: {
    register: DEVICE,
    deregister: {
      ...DEVICE,
      properties: {
        ...DEVICE.properties,
        byNetwork: { type: 'boolean', description: 'The network ends every registration, so no REGISTER is included.' },
      },
    },
  },
  receives: [],
  attach(agent) {
    const { context } = agent;
    let registered = Boolean(context.subscribers.get(agent.number ?? '')?.registered);
    let wasOff = Boolean(context.config.switchedOff);
    let restarts = 0;
    const send = (name: string, details: Data) => {
      const number = numberOf(agent);
      const spec = details as DeviceSpec;
      const { publicIds, expiresSeconds } = describeDevice(number, spec);
      const expires = name === 'register' ? expiresSeconds : 0;
      const answered = agent.request('REGISTER', {
        uri: 'sip:gateway.example.com',
        to: publicIds[0],
        from: `sip:scscf.${HOME_DOMAIN}`,
        headers: { Contact: `<sip:scscf.${HOME_DOMAIN}>`, Expires: `${expires}` },
        ...(!details.byNetwork && includedExchange(number, spec, expires, restarts)),
      });
      answered.then(({ status }) => {
        if (status === 200) registered = expires > 0;
      });
    };
    return {
      send,
      /** A phone that is switched on again registers afresh, under a new Call-ID. */
      changed() {
        const isBack = wasOff && !context.config.switchedOff;
        wasOff = Boolean(context.config.switchedOff);
        if (!isBack || !registered) return;
        restarts++;
        send('register', {});
      },
      state: () => ({ registered }),
    };
  },
};

export function numberOf({ number, context }: SipAgent): string {
  if (!number) throw new UserError(`${context.name} needs a "number" for that`);
  return number;
}

/** TS 24.229 §5.4.1.7A: the device's REGISTER, and the 200 that it got. */
function includedExchange(number: string, spec: DeviceSpec, expires: number, restarts: number) {
  const { callId, privateId, publicIds, contact } = describeDevice(number, spec);
  const register = new SipRequest('REGISTER', `sip:${HOME_DOMAIN}`)
    .add('Via', 'SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK-register')
    .add('From', `<${publicIds[0]}>;tag=1`)
    .add('To', `<${publicIds[0]}>`)
    .add('Call-ID', restarts > 0 ? `${callId}-${restarts}` : callId)
    .add('CSeq', '1 REGISTER')
    .add('Contact', `${contact};expires=${expires}`)
    .add('Authorization', `Digest username="${privateId}", realm="${HOME_DOMAIN}"`)
    .set('P-Access-Network-Info', spec.accessNetwork ?? [])
    .set('P-Visited-Network-ID', spec.visitedNetwork ?? []);
  const response = register
    .createResponse(200)
    .add('Contact', `${contact};expires=${expires}`)
    .add('P-Associated-URI', publicIds.map((uri) => `<${uri}>`).join(', '));
  const whole = new SipEntity();
  setBodyParts(
    whole,
    [register, response].map((message) => new SipEntity().setBody('message/sip', message.toBuffer())),
  );
  return { contentType: whole.get('Content-Type'), body: whole.body };
}
