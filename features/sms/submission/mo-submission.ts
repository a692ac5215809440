import {
  defineFeature,
  isInstructionFailure,
  isSipRequest,
  pointsOf,
  type RpAck,
  RpCause,
  type RpError,
  Sip,
  Ss7,
  type TcapFailureReason,
  tcapOutcomeOf,
  type ValueOf,
} from 'signalbox';
import { MSISDN, ReceivedRpMessage, ShortMessage, SmsAttempt, SubmitReportType } from '../fields.ts';
import { forwardingDialogue } from '../map-addresses.ts';
import { IPSMGWSharedConfig } from '../settings.ts';
import { rpReply } from '../sip-messages.ts';
import {
  MoSubmission,
  MoSubmissionFailed,
  SentSubmitReport,
  SMSC_LEG,
  type Submission,
  SubmissionRejectCause,
} from './fields.ts';
import { HeldLegs } from './held-legs.ts';
import { SubmissionMapper } from './mapper.ts';
import { submitAck, submitError } from './reports.ts';

type ReportType = ValueOf<typeof SubmitReportType>;

const FAILURES: Readonly<Record<TcapFailureReason, ReportType>> = {
  timeout: 'INVOKE_TIMEOUT',
  undeliverable: 'COMMUNICATION_ERROR',
  refused: 'U_ABORT',
  aborted: 'U_ABORT',
  rejected: 'COMMUNICATION_ERROR',
  unanswered: 'COMMUNICATION_ERROR',
};

export const IPSMGWMOSubmission = defineFeature({
  name: 'IPSMGWMOSubmission',
  summary:
    "Accepts a phone's RP-DATA with 202, passes it to the service centre in MO-ForwardSM, and notes the outcome.",
  points: pointsOf(['setup', 'response', 'timer', 'charging', 'instructionFailure'], ['SipTransaction']),
  continuesAt: ['response'],
  settings: {
    type: 'object',
    properties: {
      mapVersion: { type: 'integer', minimum: 1, maximum: 3, default: 2, description: 'The MAP version to try first.' },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  reads: [ReceivedRpMessage, ShortMessage, MSISDN, SubmissionRejectCause],
  writes: [MoSubmission, SmsAttempt, SubmitReportType, MoSubmissionFailed, SentSubmitReport],
  services: { ss7: Ss7, sip: Sip, mapper: SubmissionMapper },
  counters: {
    OpenRequestSent: 'A dialogue to the service centre was opened.',
    FailedToSendOpenRequest: 'It could not be sent.',
    ForwardSMSent: 'An MO-ForwardSM was queued in it.',
    ForwardSMSuccessResponse: 'The service centre took the message.',
  },
  run({ session, settings, fields, shared: { config }, services: { ss7, sip, mapper }, counters }) {
    const { event } = session;
    const rp = fields.ReceivedRpMessage;
    if (rp?.type !== 'RP-DATA') return;
    const settle = (type: ReportType, report: RpAck | RpError) => {
      const submission = fields.MoSubmission;
      if (!submission || submission.report) return;
      submission.report = report;
      submission.accepted = report.type === 'RP-ACK';
      fields.SubmitReportType = type;
      fields.MoSubmissionFailed = !submission.accepted;
      const smsc = session.leg(SMSC_LEG);
      smsc?.queue.splice(0);
      smsc?.release();
    };
    const fail = (type: ReportType, cause: number = RpCause.NETWORK_OUT_OF_ORDER, tpdu?: Buffer) =>
      settle(type, submitError(rp.reference, cause, tpdu));

    if (fields.MoSubmission) {
      const outcome = tcapOutcomeOf(event, 'moForwardSM');
      if (outcome?.type === 'result') {
        counters.ForwardSMSuccessResponse.increment();
        settle('SUCCESS', submitAck(rp.reference, outcome.result.smRpUi, session.now()));
      } else if (outcome?.type === 'error') {
        fail('MO_FORWARD_SM_ERROR', mapper.toRpCause(outcome.error), outcome.error.diagnosticInfo);
      } else if (outcome) {
        if (outcome.reason === 'undeliverable') counters.FailedToSendOpenRequest.increment();
        fail(outcome.byProvider ? 'P_ABORT' : FAILURES[outcome.reason]);
      } else if (isInstructionFailure(event) && event.leg.name === SMSC_LEG) {
        counters.FailedToSendOpenRequest.increment();
        fail('SS7_STACK_ERROR');
      }
      return;
    }

    if (!isSipRequest(event, 'MESSAGE') || session.ending) return;
    const submission: Submission = {
      accepted: false,
      report: undefined,
      reportLeg: undefined,
      sendReport() {
        if (!this.report) return;
        this.reportLeg = sip.createLeg('submitReport', rpReply(event.message, this.report, sip, config));
        fields.SentSubmitReport = true;
      },
    };
    fields.MoSubmission = submission;
    event.leg.respond(202);
    session.onCriticalFailure(() => {
      fail('SS7_STACK_ERROR');
      const isOwed = event.leg.finalStatus === 202 && (submission.reportLeg?.state ?? 'initial') === 'initial';
      if (isOwed) submission.sendReport();
    });

    const { serviceCentre, tpdu } = rp;
    if (!fields.ShortMessage) return fail('INVALID_SMS', RpCause.PROTOCOL_ERROR);
    if (!serviceCentre || !/^\d+$/.test(serviceCentre.address)) {
      return fail('INVALID_SMS', RpCause.INVALID_MANDATORY_INFORMATION);
    }
    if (!fields.MSISDN) return fail('REFUSED', RpCause.UNIDENTIFIED_SUBSCRIBER);
    if (fields.SubmissionRejectCause !== undefined) return fail('REFUSED', fields.SubmissionRejectCause);

    const argument = mapper.toForwardSm({ msisdn: fields.MSISDN, serviceCentre, tpdu });
    const digits = argument.smRpDa.serviceCentreAddress?.digits ?? serviceCentre.address;
    const options = forwardingDialogue(config, { digits }, argument.smRpUi, settings.mapVersion);
    const leg = ss7.open(SMSC_LEG, 'shortMsgMORelay', options);
    leg.invoke('moForwardSM', argument);
    counters.OpenRequestSent.increment();
    counters.ForwardSMSent.increment();
    const held = new HeldLegs([event.leg, leg]);
    fields.SmsAttempt = {
      route: 'MO_PS',
      leg: held,
      message: submission,
      refuse(reason) {
        if (submission.report) return;
        fail('REFUSED', reason === 'credit' ? RpCause.CALL_BARRED : RpCause.TEMPORARY_FAILURE);
        held.resumeAll();
        submission.sendReport();
      },
    };
  },
});
