import {
  addressUri,
  ChargeableCall,
  ChargedCall,
  defineFeature,
  formatSccpAddress,
  isSipResponse,
  isTcapEvent,
} from 'signalbox';
import { MtDelivery } from '../sms/delivery/fields.ts';
import { ShortMessage, SmsAttempt } from '../sms/fields.ts';
import { DestSccpAddress, DialogueAddresses, Impu, OrigSccpAddress, RecordedMessages } from './fields.ts';

export const CDRInfo = defineFeature({
  name: 'CDRInfo',
  summary: 'Notes what incoming messages say, for the record at the end of the session and for charging requests.',
  reads: [SmsAttempt, MtDelivery, ShortMessage],
  writes: [ChargedCall, Impu, OrigSccpAddress, DestSccpAddress, DialogueAddresses, RecordedMessages],
  run({ session, fields }) {
    const { event } = session;
    if (session.point.role === 'setup') {
      if (!isTcapEvent(event)) fields.ChargedCall ??= ChargeableCall.of(session);
      else if (fields.OrigSccpAddress === undefined) {
        fields.DialogueAddresses = { origin: event.leg.remoteAddress, destination: event.leg.localAddress };
        fields.OrigSccpAddress = formatSccpAddress(event.leg.remoteAddress);
        fields.DestSccpAddress = formatSccpAddress(event.leg.localAddress);
      }
    }
    const attempt = fields.SmsAttempt;
    // A delivery that a script refuses is never attempted.
    const message = fields.MtDelivery ?? attempt?.message;
    if (message && fields.RecordedMessages?.at(-1)?.message !== message) {
      fields.RecordedMessages = [...(fields.RecordedMessages ?? []), { tpdu: fields.ShortMessage, message }];
    }
    if (isSipResponse(event, 'MESSAGE') && attempt?.route === 'MT_PS' && event.message.isSuccess) {
      fields.Impu = addressUri(event.message.first('P-Asserted-Identity') ?? '') || event.leg.initialRequest.uri;
    }
  },
});
