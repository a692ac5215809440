import type { Counter } from 'signalbox';
import { isTcapEvent, mapAddress, type SessionEvent, type Ss7Client, type TcapLeg, tcapOutcomeOf } from 'signalbox';
import { hlrDialogue } from '../map-addresses.ts';
import type { SmsConfig } from '../settings.ts';
import type { Delivery } from './delivery.ts';

export const STATUS_REPORT_COUNTERS = {
  SentReportSMDeliveryStatus: 'The HLR was told how a delivery ended.',
  FailedToSendReportSMDeliveryStatus: 'That report could not be sent.',
  ReportSMSucceeded: 'The HLR took it.',
  ReportSMFailed: 'The HLR refused it, or did not answer.',
} as const;

type Counters = Readonly<Record<keyof typeof STATUS_REPORT_COUNTERS, Counter>>;

/** One feature's ReportSM-DeliveryStatus dialogues. The service centre's answer does not wait for them. */
export class StatusReports {
  private readonly legs: TcapLeg[] = [];

  send(delivery: Delivery, ss7: Ss7Client, config: SmsConfig, counters: Counters): void {
    const { psOutcome, csOutcome, csError, routing, route, serviceCentre } = delivery;
    if (!psOutcome && !csOutcome) return;
    const leg = ss7.open('hlr', 'shortMsgGateway', hlrDialogue(config, routing.msisdn));
    // TS 29.002 §17.7.6: the indicator says that the one outcome is of SIP; with two, that of SIP has its own field.
    leg.invoke('reportSMDeliveryStatus', {
      msisdn: mapAddress(routing.msisdn),
      serviceCentreAddress: route?.argument.serviceCentreAddress ?? serviceCentre,
      smDeliveryOutcome: csOutcome ?? psOutcome,
      absentSubscriberDiagnosticSM: csError?.absentSubscriberDiagnosticSM,
      additionalAbsentSubscriberDiagnosticSM: csError?.additionalAbsentSubscriberDiagnosticSM,
      ipSmGwIndicator: csOutcome ? undefined : true,
      ipSmGwSmDeliveryOutcome: csOutcome && psOutcome,
    });
    this.legs.push(leg);
    counters.SentReportSMDeliveryStatus.increment();
  }

  /** Counts the HLR's answer, if that is what the event is. */
  hear(event: SessionEvent, counters: Counters): void {
    const outcome = tcapOutcomeOf(event, 'reportSMDeliveryStatus');
    if (!outcome || !isTcapEvent(event) || !this.legs.includes(event.leg)) return;
    const wasLost = outcome.type === 'failure' && outcome.reason === 'undeliverable';
    if (wasLost) counters.FailedToSendReportSMDeliveryStatus.increment();
    else counters[outcome.type === 'result' ? 'ReportSMSucceeded' : 'ReportSMFailed'].increment();
    event.leg.release();
  }
}
