import { CALLING_PARTY, type Session, sipLeg } from 'signalbox';
import { CallRefused, EarlyMediaAnnouncementInfoQueue, EndSessionAfterAnnouncement } from './fields.ts';

/** What a feature that calls `refuseCall` writes. */
export const REFUSAL_FIELDS = [CallRefused, EarlyMediaAnnouncementInfoQueue, EndSessionAfterAnnouncement] as const;

interface AnnouncementFields {
  EarlyMediaAnnouncementInfoQueue: readonly number[] | undefined;
}

export interface RefusalFields extends AnnouncementFields {
  CallRefused: boolean | undefined;
  EndSessionAfterAnnouncement: number | undefined;
}

/** Leaves it for SipPlayAnnouncement. False if the ID is zero, which means no announcement. */
export function queueAnnouncement(fields: AnnouncementFields, id: number): boolean {
  if (id === 0) return false;
  fields.EarlyMediaAnnouncementInfoQueue = [...(fields.EarlyMediaAnnouncementInfoQueue ?? []), id];
  return true;
}

/** Answers the caller with `status`: now, or after an announcement, in which case the result is true. */
export function refuseCall(session: Session, fields: RefusalFields, status: number, announcementId = 0): boolean {
  fields.CallRefused = true;
  const caller = sipLeg(session, CALLING_PARTY);
  if (caller?.initialRequest.method === 'INVITE' && queueAnnouncement(fields, announcementId)) {
    fields.EndSessionAfterAnnouncement = status;
    // So that a plan which plays no announcements still never connects the call.
    caller.linked?.release();
    return true;
  }
  fields.EarlyMediaAnnouncementInfoQueue = undefined;
  caller?.respond(status);
  session.end();
  return false;
}
