import { describeRp } from '../../protocols/sms/describe.ts';
import { withoutRpText } from '../../protocols/sms/hide-text.ts';
import { SMS_CONTENT_TYPE } from '../../protocols/sms/rp.ts';
import type { LabArea } from '../area.ts';
import { smsFromTrace } from './from-trace.ts';
import { Phone } from './phone.ts';
import { PHONE_PROPERTIES, PHONE_SENDS } from './phone-schema.ts';

export const SMS_LAB: LabArea = {
  sipExtensions: [
    {
      properties: PHONE_PROPERTIES,
      sends: PHONE_SENDS,
      receives: ['text', 'statusReport', 'RP-DATA', 'RP-ACK', 'RP-ERROR'],
      fromTrace: smsFromTrace,
      attach: (agent) => new Phone(agent),
    },
  ],
  bodies: [{ contentType: SMS_CONTENT_TYPE, decode: describeRp, hideText: withoutRpText }],
};
