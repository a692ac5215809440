import { CALLING_PARTY, defineFeature, pointsOf, Sip, sipLeg } from 'signalbox';
import { AnnouncementID, EarlyMediaAnnouncementInfoQueue, EndSessionAfterAnnouncement } from '../../fields.ts';
import {
  AnnouncementLanguage,
  AnnouncementPlaying,
  MidCallAnnouncementInfoQueue,
  MidCallAnnouncementPlayedParty,
  MidCallEndSessionWithAnnouncement,
} from '../fields.ts';
import { releaseOnwardLegs, waitingCaller } from '../legs.ts';
import type { Announcement } from './announcement.ts';
import { EarlyAnnouncement } from './early-announcement.ts';
import { ANNOUNCEMENT_COUNTERS, ANNOUNCEMENT_SETTINGS, ANNOUNCEMENT_TIMER, type Stage } from './media-server.ts';
import { MidCallAnnouncement } from './mid-call-announcement.ts';

export const SipPlayAnnouncement = defineFeature({
  name: 'SipPlayAnnouncement',
  aliases: ['SipMidCallPlayAnnouncement'],
  summary:
    'Has a media server play the announcements that other features have queued (RFC 4240): as early media before the call goes on or is refused, or in mid-call.',
  points: pointsOf(['setup', 'request', 'response', 'timer', 'charging'], ['SipAccess', 'SipMidSession']),
  continuesAt: ['request', 'response', 'timer'],
  settings: ANNOUNCEMENT_SETTINGS,
  reads: [
    EndSessionAfterAnnouncement,
    MidCallAnnouncementPlayedParty,
    MidCallEndSessionWithAnnouncement,
    AnnouncementLanguage,
  ],
  writes: [AnnouncementID, EarlyMediaAnnouncementInfoQueue, MidCallAnnouncementInfoQueue, AnnouncementPlaying],
  services: { sip: Sip },
  counters: ANNOUNCEMENT_COUNTERS,
  state: (): { current?: Announcement | undefined } => ({}),
  run(context) {
    const { session, fields } = context;
    const {
      AnnouncementID: id,
      EarlyMediaAnnouncementInfoQueue: early,
      MidCallAnnouncementInfoQueue: midCall,
    } = fields;
    if (!(fields.AnnouncementPlaying || id || early || midCall)) return;
    const { state, settings, counters } = context;
    const stage: Stage = {
      session,
      settings,
      sip: context.services.sip,
      language: fields.AnnouncementLanguage,
      count: (counter) => counters[counter].increment(),
      fail(cause) {
        counters.AnnouncementFailed.increment();
        context.warn(`an announcement failed: ${cause}`);
      },
    };
    const endsCall = fields.MidCallEndSessionWithAnnouncement === true;
    if (state.current instanceof MidCallAnnouncement) state.current.endsCall = endsCall;
    state.current?.handle(stage);
    if (state.current?.isOver) state.current = undefined;

    const caller = waitingCaller(session);
    const refusal = fields.EndSessionAfterAnnouncement;
    const lastIds = id ? [id] : [];
    if (caller && (early || id)) {
      if (refusal) releaseOnwardLegs(session);
      state.current ??= new EarlyAnnouncement(caller, session.event);
      state.current.add(stage, [...(early ?? []), ...lastIds]);
    }
    fields.AnnouncementID = fields.EarlyMediaAnnouncementInfoQueue = undefined;

    // Until the first ACK, no new offer can be made, so these stay queued.
    const isUp = session.family === 'SipMidSession' && !session.ending;
    if (isUp && (midCall || id)) {
      const listener = sipLeg(session, fields.MidCallAnnouncementPlayedParty ?? CALLING_PARTY);
      if (!state.current && listener?.state === 'confirmed') {
        state.current = Object.assign(new MidCallAnnouncement(listener, session.event), { endsCall });
      }
      // Announcements for the other party wait their turn.
      if (!state.current || state.current.listener === listener) {
        fields.MidCallAnnouncementInfoQueue = undefined;
        state.current?.add(stage, [...(midCall ?? []), ...lastIds]);
      }
    }

    if (state.current?.isOver) state.current = undefined;
    fields.AnnouncementPlaying = state.current !== undefined;
    if (state.current) return;
    session.cancelTimer(ANNOUNCEMENT_TIMER);
    if (caller && refusal) caller.respond(refusal);
    if ((caller && refusal) || (isUp && endsCall)) session.end();
  },
});
