import {
  ChargedCall,
  chargingStatus,
  defineFeature,
  isChargingEvent,
  isTimer,
  pointsOf,
  type SessionEvent,
} from 'signalbox';
import {
  AnnouncementLanguage,
  AnnouncementPlaying,
  MidCallAnnouncementInfoQueue,
  MidCallAnnouncementPlayedParty,
  MidCallEndSessionWithAnnouncement,
} from '../calls/fields.ts';
import { WHILE_CALL_LASTS } from '../calls/legs.ts';
import { REFUSAL_FIELDS } from '../refusal.ts';
import { ANNOUNCEMENT_ID } from '../settings.ts';
import { OcsAnnouncer, Timers } from './ocs-announcer.ts';
import { announcementInformation, type RequestedAnnouncement, vendorAnnouncements } from './requested-announcements.ts';

interface State {
  announcer?: OcsAnnouncer;
  handled?: SessionEvent;
  hasWarnedOfLowBalance?: boolean;
  /** The first answer asked for an announcement that the served user could not hear yet. */
  isOwed?: boolean;
}

export const SetOcsAnnouncementID = defineFeature({
  name: 'SetOcsAnnouncementID',
  summary:
    'Queues the announcements that the charging server asks for, or those configured for a low balance and for no credit, and ends a call that has none. Run it after `SessionCharging onCreditLimit "wait"`.',
  points: pointsOf(['request', 'response', 'timer', 'charging', 'legEnd'], ['SipAccess', 'SipMidSession']),
  continuesAt: ['request', 'timer'],
  settings: {
    type: 'object',
    properties: {
      earlyDialogLowBalanceAnnouncementId: {
        ...ANNOUNCEMENT_ID,
        description: 'Played before a call when the balance is low.',
      },
      midSessionLowBalanceAnnouncementId: {
        ...ANNOUNCEMENT_ID,
        description: 'Played during a call when it becomes low.',
      },
      outOfCreditAnnouncementId: {
        ...ANNOUNCEMENT_ID,
        description: 'Played before a call is refused for want of credit.',
      },
      midSessionOutOfCreditAnnouncementId: {
        ...ANNOUNCEMENT_ID,
        description: 'Played before a call is ended for that.',
      },
      chargingReauthDelayMs: {
        type: 'integer',
        minimum: 0,
        default: 0,
        description:
          'A called subscriber can hear nothing before the answer, so credit is asked for again this long after it.',
      },
    },
    additionalProperties: false,
  },
  reads: [ChargedCall, AnnouncementPlaying],
  writes: [
    ...REFUSAL_FIELDS,
    MidCallAnnouncementInfoQueue,
    MidCallAnnouncementPlayedParty,
    MidCallEndSessionWithAnnouncement,
    AnnouncementLanguage,
  ],
  counters: {
    IgnoringRepeatLowBalance: 'The balance is still low, and that has been announced.',
    ClearLowBalancePlayed: 'The balance is no longer low.',
    StartReauthTimer: 'A terminating call was answered with an announcement owed.',
    LowBalanceReauthTimerEventReceived: 'The delay after that answer has passed.',
    DoCreditReauth: 'Credit was asked for again.',
    ScheduledOcPlayAnnouncementId: 'Announcements named by OC-Play-Announcement-Id.',
    EarlyDialogLowBalanceAnnouncementIDSet: 'The configured low balance announcement was queued before a call.',
    MidSessionLowBalanceAnnouncementIDSet: 'The same during a call.',
    EarlyDialogOutOfCreditAnnouncementIDSet: 'The configured out-of-credit announcement was queued before a call.',
    MidSessionOutOfCreditAnnouncementIDSet: 'The same during a call.',
    NoOutOfCreditAnnouncementID: 'A call was refused in silence, since no announcement is configured.',
    NoMidSessionOutOfCreditAnnouncementID: 'A call was ended in silence for the same reason.',
    EndSessionCauseSet: 'Calls ended for want of credit.',
  },
  state: (): State => ({}),
  run(context) {
    const { session, fields, settings, counters } = context;
    const status = chargingStatus(session);
    if (!status?.reservation || !fields.ChargedCall || session.ending) return;
    const { state } = context;
    state.announcer ??= new OcsAnnouncer(session, fields.ChargedCall, status.reservation);
    const { announcer } = state;
    const { isAnswered } = announcer;
    const { event } = session;
    if (event === state.handled) return announcer.follow(fields);
    state.handled = event;
    if (isTimer(event, Timers.cutOff)) return session.end({ status: 402 });
    if (isTimer(event, Timers.reauthorise)) {
      counters.LowBalanceReauthTimerEventReceived.increment();
      counters.DoCreditReauth.increment();
      return announcer.reservation.reauthorise();
    }
    if (state.isOwed && isAnswered) {
      state.isOwed = false;
      counters.StartReauthTimer.increment();
      session.startTimer(Timers.reauthorise, settings.chargingReauthDelayMs, WHILE_CALL_LASTS);
    }
    if (!isChargingEvent(event)) return announcer.follow(fields);

    const { answer } = event;
    const canHear = isAnswered || announcer.call.callType === 'MOC';
    const informed = answer ? announcementInformation(answer) : [];
    const named = answer && informed.length === 0 ? vendorAnnouncements(answer) : [];
    if (canHear) counters.ScheduledOcPlayAnnouncementId.increment(named.length);
    const phase = isAnswered ? 'MidSession' : 'EarlyDialog';

    if (event.step === 'CreditLimitReachedPostCC') {
      let last: RequestedAnnouncement[] = answer ? [...informed, ...named] : announcer.last;
      if (canHear && last.length === 0) {
        const id = isAnswered ? settings.midSessionOutOfCreditAnnouncementId : settings.outOfCreditAnnouncementId;
        if (id !== 0) last = [{ id }];
        counters[
          id === 0
            ? (`No${isAnswered ? 'MidSession' : ''}OutOfCreditAnnouncementID` as const)
            : (`${phase}OutOfCreditAnnouncementIDSet` as const)
        ].increment();
      }
      counters.EndSessionCauseSet.increment();
      return announcer.endCall(canHear ? last : [], fields);
    }
    if (event.step !== 'CreditAllocatedPostCC') return;

    const isLow = answer?.avps.get('Low-Balance-Indication') === 'YES';
    let wanted = [...informed, ...named].filter(({ leadMs }) => leadMs !== 0 || status.isFinalGrant);
    if (canHear) {
      const id = isAnswered
        ? settings.midSessionLowBalanceAnnouncementId
        : settings.earlyDialogLowBalanceAnnouncementId;
      if (state.hasWarnedOfLowBalance)
        counters[isLow ? 'IgnoringRepeatLowBalance' : 'ClearLowBalancePlayed'].increment();
      if (isLow && state.hasWarnedOfLowBalance && informed.length === 0) wanted = [];
      else if (isLow && !state.hasWarnedOfLowBalance && wanted.length === 0 && id !== 0) {
        wanted = [{ id }];
        counters[`${phase}LowBalanceAnnouncementIDSet`].increment();
      }
      state.hasWarnedOfLowBalance = isLow && (state.hasWarnedOfLowBalance || wanted.length > 0);
    } else state.isOwed = informed.length === 0 && (isLow || named.length > 0);
    // Before the answer only a served caller can be played to; what is timed comes after it.
    const isPlayable = ({ leadMs, isForRemoteParty }: RequestedAnnouncement) =>
      isAnswered || leadMs !== undefined || (canHear && !isForRemoteParty);
    announcer.replace(wanted.filter(isPlayable), fields);
    announcer.follow(fields);
  },
});
