import { CannotStartError, defineFeature, pointsOf, RpCause, type RpCauseName } from 'signalbox';
import { REFUSAL } from './delivery/delivery.ts';
import { DeliveryPending, MtDelivery } from './delivery/fields.ts';
import { ReceivedRpMessage } from './fields.ts';
import { MoSubmission, SubmissionRejectCause } from './submission/fields.ts';

export const SmsReject = defineFeature({
  name: 'SmsReject',
  summary: 'Refuses a short message before it is submitted or delivered: the action of a firewall rule.',
  points: pointsOf(['setup', 'request', 'response', 'timer'], ['SipTransaction', 'SipThirdPartyAccess']),
  parameters: {
    type: 'object',
    properties: {
      cause: {
        type: 'string',
        enum: Object.keys(RpCause) as RpCauseName[],
        default: 'SHORT_MESSAGE_TRANSFER_REJECTED',
        description: 'The RP cause that the sender of a submission gets.',
      },
      error: {
        type: 'string',
        enum: [
          'unidentifiedSubscriber',
          'illegalSubscriber',
          'facilityNotSupported',
          'smDeliveryFailure',
          'systemFailure',
        ],
        default: 'unidentifiedSubscriber',
        description: 'The MAP error that the service centre of a delivery gets. After the default, it does not retry.',
      },
    },
    additionalProperties: false,
  },
  reads: [ReceivedRpMessage, MoSubmission, MtDelivery],
  writes: [SubmissionRejectCause, DeliveryPending],
  counters: { RejectedSubmission: 'A submission was refused.', RejectedDelivery: 'A delivery was refused.' },
  run({ parameters: { cause, error }, fields, counters }) {
    // The first refusal stands.
    if (fields.SubmissionRejectCause !== undefined || fields.MtDelivery?.answered) return;
    if (fields.MtDelivery && fields.DeliveryPending) {
      fields.MtDelivery.fail(error === REFUSAL.name ? REFUSAL : { name: error });
      fields.DeliveryPending = false;
      counters.RejectedDelivery.increment();
    } else if (fields.ReceivedRpMessage?.type === 'RP-DATA' && !fields.MoSubmission) {
      fields.SubmissionRejectCause = RpCause[cause];
      counters.RejectedSubmission.increment();
    } else {
      throw new CannotStartError('no short message is waiting to be submitted or delivered');
    }
  },
});
