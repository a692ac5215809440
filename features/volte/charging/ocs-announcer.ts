import type { ChargeableCall, Reservation, Session } from 'signalbox';
import { WHILE_CALL_LASTS } from '../calls/legs.ts';
import { queueAnnouncement, type RefusalFields, refuseCall } from '../refusal.ts';
import type { RequestedAnnouncement } from './requested-announcements.ts';

export interface AnnouncerFields extends RefusalFields {
  MidCallAnnouncementInfoQueue: readonly number[] | undefined;
  MidCallAnnouncementPlayedParty: string | undefined;
  MidCallEndSessionWithAnnouncement: boolean | undefined;
  AnnouncementLanguage: string | undefined;
  readonly AnnouncementPlaying: boolean | undefined;
}

export const Timers = {
  due: 'OcsAnnouncementDue',
  reauthorise: 'OcsAnnouncementReauth',
  cutOff: 'OcsAnnouncementCutOff',
} as const;

/** A call without credit must end even if its announcement never does. */
const CUT_OFF_MS = 120_000;

/** Hands the announcements that a call's charging asks for to the features that play them. */
export class OcsAnnouncer {
  /** Those that wait for the grant to run down. */
  private timed: RequestedAnnouncement[] = [];
  private isMeterPaused = false;
  /** Noted at the answer, since an announcement unlinks the two parties. */
  private calledLegName: string | undefined = undefined;

  constructor(
    private readonly session: Session,
    readonly call: ChargeableCall,
    readonly reservation: Reservation,
  ) {}

  get isAnswered(): boolean {
    return this.call.leg.answeredAt !== undefined;
  }

  /** A new answer replaces whatever the last one asked for. */
  replace(announcements: readonly RequestedAnnouncement[], fields: AnnouncerFields): void {
    this.timed = announcements.filter(({ leadMs }) => leadMs !== undefined);
    this.play(
      announcements.filter(({ leadMs }) => leadMs === undefined),
      fields,
    );
  }

  /** What was asked for the moment when the final units run out. */
  get last(): RequestedAnnouncement[] {
    return this.timed.filter(({ leadMs }) => leadMs === 0);
  }

  /** Plays what is due, sets the timer for what is not, and lets time count again after a free announcement. */
  follow(fields: AnnouncerFields): void {
    const { session, reservation } = this;
    if (this.isAnswered) this.calledLegName ??= this.call.leg.linked?.name;
    if (this.isMeterPaused && !fields.AnnouncementPlaying && !fields.MidCallAnnouncementInfoQueue?.length) {
      this.isMeterPaused = false;
      reservation.startUsing(session.now());
    }
    const { remainingMs } = reservation;
    if (!reservation.isInUse || remainingMs === 0) return;
    const due = this.timed.filter(({ leadMs = 0 }) => leadMs >= remainingMs);
    this.timed = this.timed.filter((each) => !due.includes(each));
    this.play(due, fields);
    const nextLeadMs = Math.max(0, ...this.timed.map(({ leadMs = 0 }) => leadMs));
    if (nextLeadMs > 0) session.startTimer(Timers.due, remainingMs - nextLeadMs, WHILE_CALL_LASTS);
  }

  /** Ends the call, after these announcements if there are any. */
  endCall(announcements: readonly RequestedAnnouncement[], fields: AnnouncerFields): void {
    const { session } = this;
    const [first, ...rest] = announcements;
    this.timed = [];
    this.isMeterPaused = false;
    session.startTimer(Timers.cutOff, CUT_OFF_MS, WHILE_CALL_LASTS);
    if (!this.isAnswered) {
      refuseCall(session, fields, this.call.callType === 'MOC' ? 402 : 480, first?.id);
      fields.AnnouncementLanguage = first?.language ?? fields.AnnouncementLanguage;
      this.play(rest, fields);
    } else if (first) {
      this.play(announcements, fields);
      fields.MidCallEndSessionWithAnnouncement = true;
    } else session.end();
  }

  private play(announcements: readonly RequestedAnnouncement[], fields: AnnouncerFields): void {
    const [first] = announcements;
    if (!first) return;
    fields.AnnouncementLanguage = first.language ?? fields.AnnouncementLanguage;
    if (!this.isAnswered) {
      for (const { id } of announcements) queueAnnouncement(fields, id);
      return;
    }
    const { leg, callType } = this.call;
    const isForCaller = (callType === 'MTC') === Boolean(first.isForRemoteParty);
    fields.MidCallAnnouncementInfoQueue = [
      ...(fields.MidCallAnnouncementInfoQueue ?? []),
      ...announcements.map(({ id }) => id),
    ];
    fields.MidCallAnnouncementPlayedParty = isForCaller ? leg.name : this.calledLegName;
    if (first.isFree && this.reservation.isInUse) {
      this.isMeterPaused = true;
      this.reservation.stopUsing(this.session.now());
    }
  }
}
