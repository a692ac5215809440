import {
  type AccountingRecordType,
  type ChargeableCall,
  isSipLeg,
  isSipResponse,
  type Session,
  type SessionEvent,
} from 'signalbox';

export interface Report {
  readonly type: AccountingRecordType;
  readonly reason: 'Answer' | 'Timer' | 'SdpChange' | 'SessionEnd';
  /** When it happened, which may be a little before the plan ran. */
  readonly at: number;
}

const COLLECTOR_ANSWER_MS = 5000;

/** When a session is reported offline (TS 32.260 section 5.2.1): from answer to hang-up, or else as one event. */
export class CallReports {
  private lastAt: number | undefined = undefined;
  private isFinished = false;

  constructor(private readonly timer: string) {}

  /** What is due now. It also sets the timer for the next interim report; an interval of 0 means none. */
  due(session: Session, { leg }: ChargeableCall, intervalMs: number, hasMediaChanged: boolean): Report[] {
    if (this.isFinished) return [];
    const reports: Report[] = [];
    const now = session.now();
    const answeredAt = leg.initialRequest.method === 'INVITE' ? leg.answeredAt : undefined;
    if (answeredAt !== undefined && this.lastAt === undefined) {
      reports.push({ type: 'START_RECORD', reason: 'Answer', at: answeredAt });
      this.lastAt = answeredAt;
    }
    if (session.point.role === 'end') {
      this.isFinished = true;
      const type = answeredAt === undefined ? 'EVENT_RECORD' : 'STOP_RECORD';
      return [...reports, { type, reason: 'SessionEnd', at: leg.disconnectedAt ?? now }];
    }
    if (answeredAt === undefined || this.lastAt === undefined || leg.disconnectedAt !== undefined) return reports;

    const period = intervalMs || Number.POSITIVE_INFINITY;
    if (hasMediaChanged || now >= this.lastAt + period) {
      reports.push({ type: 'INTERIM_RECORD', reason: hasMediaChanged ? 'SdpChange' : 'Timer', at: now });
      this.lastAt = now;
    }
    // The collector's own interval comes with its answer to the start, so look again soon after that.
    const delayMs = Math.min(
      this.lastAt + period - now,
      now < answeredAt + COLLECTOR_ANSWER_MS ? COLLECTOR_ANSWER_MS : period,
    );
    if (Number.isFinite(delayMs)) session.startTimer(this.timer, delayMs, { keepsSessionAlive: false });
    return reports;
  }
}

export function isFinalReport({ reason }: Report): boolean {
  return reason === 'SessionEnd';
}

/** An answer within a call that changes its streams, addresses or directions. A refresh changes none. */
export function isMediaChange(event: SessionEvent): boolean {
  if (!isSipResponse(event, 'INVITE') && !isSipResponse(event, 'UPDATE')) return false;
  const { message, leg } = event;
  if (!message.isSuccess || message.body.length === 0 || !isSipLeg(leg.linked) || leg.linked.state !== 'confirmed')
    return false;
  return streamsOf(message.body) !== streamsOf(leg.linked.localSdp);
}

function streamsOf(sdp: Buffer | undefined): string | undefined {
  return sdp
    ?.toString('latin1')
    .match(/^(?:[mc]=.*|a=(?:sendonly|recvonly|inactive))/gm)
    ?.join();
}
