import { defineField, defineObjectField, type RpAck, type RpError, type SipLeg } from 'signalbox';

export const SMSC_LEG = 'smsc';

/** A message from a phone, from its 202 to its report. */
export interface Submission {
  /** The service centre took it. */
  accepted: boolean;
  /** What the phone is owed, once that is known. */
  report: RpAck | RpError | undefined;
  /** The leg that carries the report, once it is queued. */
  reportLeg: SipLeg | undefined;
  /** Queues `report`. */
  sendReport(): void;
}

export const MoSubmission = defineObjectField<Submission>()({
  name: 'MoSubmission',
  summary: 'The submission in progress.',
});

export const MoSubmissionFailed = defineField({
  name: 'MoSubmissionFailed',
  type: 'boolean',
  summary: 'The submission has ended, and the service centre did not take the message.',
});

export const SentSubmitReport = defineField({
  name: 'SentSubmitReport',
  type: 'boolean',
  summary: 'The RP-ACK or RP-ERROR for the submission has been queued.',
});

export const SubmissionRejectCause = defineField({
  name: 'SubmissionRejectCause',
  type: 'number',
  summary: 'The RP cause with which the submission is to be refused, instead of going to the service centre.',
});
