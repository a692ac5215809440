import {
  defineFeature,
  type Feature,
  isTimer,
  pointsOf,
  type Session,
  type SessionEvent,
  Sip,
  type SipLeg,
} from 'signalbox';
import { CallRefused } from '../../fields.ts';
import { isSameIdentity } from '../../numbers.ts';
import { HomeNetwork } from '../../settings.ts';
import {
  DiversionTarget,
  FlexibleAlertingGroupMode,
  FlexibleAlertingMode,
  StripPreconditionsLegNames,
  SuppressCdiv,
} from '../fields.ts';
import { partnerOf, WHILE_CALL_LASTS, waitingCaller } from '../legs.ts';
import { FlexibleAlertingPlan } from './determine-mode.ts';
import { GROUP_COUNTERS, GroupCall } from './group-call.ts';

const TIMER = 'FlexibleAlerting';

export interface Turn {
  readonly session: Session;
  readonly call: GroupCall;
  readonly alertNext: () => SipLeg;
  /** When this runs out, the members that are being alerted are given up. */
  readonly wait: (durationMs: number) => void;
  /** Asks StripPreconditions to look at these legs. */
  readonly forked: (legs: readonly SipLeg[]) => void;
}

/** What parallel and sequential alerting share. `advance` runs at the start, and after each event of the group call. */
export function defineAlerting(declaration: {
  readonly name: string;
  readonly summary: string;
  readonly mode: 'PARALLEL' | 'SEQUENTIAL';
  advance(turn: Turn): void;
}): Feature {
  return defineFeature({
    name: declaration.name,
    summary: declaration.summary,
    points: pointsOf(['setup', 'request', 'response', 'timer', 'charging', 'legEnd'], ['SipAccess', 'SipMidSession']),
    continuesAt: ['request', 'response', 'timer'],
    shared: { home: HomeNetwork },
    reads: [FlexibleAlertingMode, FlexibleAlertingGroupMode, DiversionTarget, CallRefused],
    writes: [FlexibleAlertingPlan, SuppressCdiv, StripPreconditionsLegNames],
    services: { sip: Sip },
    counters: GROUP_COUNTERS,
    state: (): { call?: GroupCall | undefined; lastEvent?: SessionEvent | undefined } => ({}),
    run({ session, fields, shared: { home }, counters, state, services }) {
      const plan = fields.FlexibleAlertingPlan;
      if (!plan || fields.FlexibleAlertingMode !== declaration.mode) return;
      const caller = waitingCaller(session);
      const isWanted = !fields.DiversionTarget && !fields.CallRefused && !session.ending;
      const { event } = session;

      if (!state.call) {
        const pilotLeg = partnerOf(caller);
        // An announcement or a credit check may be holding the call back.
        if (!isWanted || !caller || pilotLeg?.state !== 'initial' || pilotLeg.suspended) return;
        if (plan.members.every((member) => isSameIdentity(member, plan.pilot, home))) {
          fields.FlexibleAlertingPlan = undefined;
          return counters.ExitedEarlyNoMembersToAlert.increment();
        }
        const isSingleUser = fields.FlexibleAlertingGroupMode === 'SINGLE_USER';
        state.call = new GroupCall(session, caller, pilotLeg, {
          plan,
          isSingleUser,
          home,
          count: (name) => counters[name].increment(),
        });
      } else if (!isWanted) {
        state.call.stop();
      } else if (event === state.lastEvent) {
        return;
      } else if (isTimer(event, TIMER)) {
        counters.TriggeredOnTimer.increment();
        state.call.timeOut();
      } else {
        state.call.handle();
      }
      state.lastEvent = event;

      const { call } = state;
      if (!caller) call.stop();
      if (!call.isOver && call.ringing.size === 0 && !call.hasMoreMembers) call.refuse();
      if (!call.isOver) {
        declaration.advance({
          session,
          call,
          alertNext: () => call.alertNext(services.sip),
          wait(durationMs) {
            session.startTimer(TIMER, durationMs, WHILE_CALL_LASTS);
            counters.TimeoutTimerSet.increment();
          },
          forked(legs) {
            fields.StripPreconditionsLegNames = [
              ...(fields.StripPreconditionsLegNames ?? []),
              ...legs.map(({ name }) => name),
            ];
          },
        });
      }
      fields.SuppressCdiv = !call.isOver;
      if (!call.isOver) return;
      if (session.hasTimer(TIMER)) counters.TimeoutTimerCancelled.increment();
      session.cancelTimer(TIMER);
      fields.FlexibleAlertingPlan = state.call = state.lastEvent = undefined;
    },
  });
}
