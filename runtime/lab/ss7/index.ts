import { describeM3ua } from '../../protocols/ss7/describe.ts';
import { withoutM3uaText } from '../../protocols/ss7/hide-text.ts';
import type { LabArea } from '../area.ts';
import { HLR } from './hlr.ts';
import { MSC } from './msc.ts';
import { details, fields, text, toggle } from './schema.ts';
import { SMSC } from './smsc.ts';

export const SS7_LAB: LabArea = {
  peers: [HLR, SMSC, MSC],
  wires: [{ protocol: 'm3ua', decode: describeM3ua, hideText: withoutM3uaText }],
  subscribers: [
    {
      properties: {
        imsi: text('The IMSI; 00101 and the last ten digits of the number if left out.'),
        hlr: {
          description: 'What the HLR holds.',
          ...details({
            msc: text('The MSC at which the subscriber is.'),
            absent: toggle('Whether the subscriber is detached.'),
            location: fields('Fields of locationInformation, for anyTimeInterrogation.'),
            subscription: fields('Fields of the result of anyTimeSubscriptionInterrogation.'),
            services: fields('By supplementary service code: the list of forwarding or barring features.'),
          }),
        },
      },
    },
  ],
  lab: ({ ss7 }) => (ss7 ? { peers: { hlr: {}, smsc: { forwards: true }, msc: { attached: ['447700900004'] } } } : {}),
};
