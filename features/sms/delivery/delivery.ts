import type {
  MapAddress,
  MapError,
  RoutingInfo,
  Session,
  SmsRoute,
  TcapArgumentOf,
  TcapInvoke,
  TcapLeg,
} from 'signalbox';

export const MSC_LEG = 'msc';

/** What a service centre is told when the gateway itself will not deliver a message. */
export const REFUSAL: MapError = { name: 'smDeliveryFailure', cause: 'equipmentProtocolError' };

export type DeliveryOutcome = TcapArgumentOf<'reportSMDeliveryStatus'>['smDeliveryOutcome'];

/** One ForwardSM of a service centre's dialogue, until it is answered. */
export class Delivery {
  /** The phone has the message. */
  accepted = false;
  answered = false;
  /** What the HLR is to be told of each network, if anything. */
  psOutcome: DeliveryOutcome = undefined;
  csOutcome: DeliveryOutcome = undefined;
  csError: MapError | undefined = undefined;

  constructor(
    private readonly session: Session,
    readonly leg: TcapLeg,
    readonly invoke: TcapInvoke<'mtForwardSM'>,
    readonly routing: RoutingInfo,
    /** Unset when the HLR gave no route. */
    readonly route: SmsRoute | undefined,
    readonly serviceCentre: MapAddress,
  ) {}

  /** `report` is the phone's SMS-DELIVER-REPORT. */
  succeed(report: Buffer | undefined): void {
    this.accepted = this.answered = true;
    if (this.leg.ended) return this.close();
    this.leg.returnResult(this.invoke, { smRpUi: report });
    if (!this.invoke.argument.moreMessagesToSend) this.close();
  }

  fail(error: MapError): void {
    if (this.answered) return;
    this.answered = true;
    if (!this.leg.ended) this.leg.returnError(this.invoke, error);
    this.close();
  }

  private close(): void {
    if (!this.leg.ended) this.leg.close();
    this.session.leg(MSC_LEG)?.release();
  }
}
