import {
  isSipEvent,
  type ReleaseCause,
  type Session,
  type SipEvent,
  type SipLeg,
  type SipRequest,
  type SipResponse,
  type SipService,
} from 'signalbox';
import { isSameIdentity } from '../../numbers.ts';
import type { Home } from '../../settings.ts';
import { History } from '../diversion/history-info.ts';
import { type AlertingPlan, MEMBER_PARAMETER } from './determine-mode.ts';

export const GROUP_COUNTERS = {
  ProcessingRequest: 'A request was handled while the group was being alerted.',
  ProcessingResponse: "A member's response was handled.",
  InviteRequestReceived: 'A call for a group began.',
  CancelRequestReceived: 'The caller gave up.',
  ProvisionalResponseReceived: 'A member sent a provisional response.',
  GroupMemberAlerted: 'A member was sent an INVITE.',
  LegReleased: "A member's leg was released.",
  UpstreamForkCreated: "A member's early dialog was shown to the caller.",
  TriggeredOnResponse: 'The feature ran for a response.',
  TriggeredOnRequest: 'The feature ran for a request.',
  TriggeredOnTimer: 'Its timer ran out.',
  TimeoutTimerCancelled: 'Its timer was cancelled.',
  TimeoutTimerSet: 'Its timer was started.',
  ExitedEarlyNoMembersToAlert: 'The group has no member but the pilot, so the call went on as usual.',
  Received480: 'A member answered 480.',
  Received486: 'A member answered 486.',
  Received408: 'A member answered 408.',
  Received404: 'A member answered 404.',
  ReceivedSuccess: 'A member answered the call.',
  RespondedUpstreamWith480: 'The group could not be reached.',
  RespondedUpstreamWith486: 'The group was busy.',
  RespondedUpstreamWith408: 'The group did not answer in time.',
  RespondedUpstreamWith404: 'No member exists.',
  RespondedUpstreamWithSuccess: 'The caller was connected to a member.',
} as const;

type Outcome = 404 | 408 | 480 | 486;

export interface Group {
  readonly plan: AlertingPlan;
  readonly isSingleUser: boolean;
  readonly home: Home;
  readonly count: (counter: keyof typeof GROUP_COUNTERS) => void;
}

/** A call to a pilot while its members are alerted (TS 24.239 §4.5.5). The caller is linked to whoever answers. */
export class GroupCall {
  isOver = false;
  lastAlertedAt = 0;
  /** A member has sent a provisional response since then. */
  hasResponded = false;
  readonly ringing = new Set<SipLeg>();
  private readonly outcomes: Outcome[] = [];
  private readonly template: SipRequest;
  private readonly nextHop: string | undefined;
  private alerted = 0;

  /** Takes the place of `pilotLeg`, whose INVITE has not been sent. */
  constructor(
    private readonly session: Session,
    private readonly caller: SipLeg,
    pilotLeg: SipLeg,
    readonly group: Group,
  ) {
    this.template = pilotLeg.initialRequest;
    this.nextHop = pilotLeg.nextHop;
    pilotLeg.release();
    group.count('InviteRequestReceived');
  }

  get hasMoreMembers(): boolean {
    return this.alerted < this.group.plan.members.length;
  }

  alertNext(sip: SipService): SipLeg {
    const { plan, home, count } = this.group;
    const member = plan.members[this.alerted++] as string;
    const invite = this.template.copy();
    invite.uri = member.replace(/\?.*/, '') + MEMBER_PARAMETER;
    if (plan.addHistoryInfoHeader && !isSameIdentity(member, plan.pilot, home)) {
      const options = { branch: this.alerted, isMapped: plan.addMpParam };
      invite.set('History-Info', new History(this.template, home).retargeted(member, options));
    }
    const leg = sip.createLeg(`member${this.alerted}`, invite);
    leg.nextHop = this.nextHop;
    this.ringing.add(leg);
    this.lastAlertedAt = this.session.now();
    this.hasResponded = false;
    count('GroupMemberAlerted');
    return leg;
  }

  /** Relays between the caller and the members, since a leg can be linked to only one other. */
  handle(): void {
    const { event } = this.session;
    const { count } = this.group;
    if (!isSipEvent(event)) return;
    const { leg, message } = event;
    count(message.isRequest ? 'TriggeredOnRequest' : 'TriggeredOnResponse');
    if (leg !== this.caller && !this.ringing.has(leg)) return;
    count(message.isRequest ? 'ProcessingRequest' : 'ProcessingResponse');
    if (leg === this.caller) this.callerSent(event);
    else if (!message.isRequest && message.request === leg.initialRequest) this.memberResponded(leg, message);
    else this.caller.relay(message);
  }

  /** Gives up on the members that are being alerted. */
  timeOut(): void {
    this.outcomes.push(408);
    this.releaseMembers({ status: 408 });
  }

  /** Answers for the group, once no member is left to. */
  refuse(): void {
    const { outcomes, group } = this;
    const all = (outcome: Outcome) => outcomes.every((each) => each === outcome);
    const isBusy = group.isSingleUser ? outcomes.includes(486) : all(486);
    const status = isBusy ? 486 : outcomes.includes(408) ? 408 : all(404) ? 404 : 480;
    this.stop();
    this.caller.respond(status);
    group.count(`RespondedUpstreamWith${status}`);
  }

  stop(cause?: ReleaseCause): void {
    this.releaseMembers(cause);
    this.isOver = true;
  }

  private callerSent({ message }: SipEvent): void {
    if (this.caller.state !== 'early') {
      if (message.method === 'CANCEL') this.group.count('CancelRequestReceived');
      return this.stop();
    }
    // Only the member whose early dialog the message belongs to takes it.
    for (const member of this.ringing) if (member.state === 'early' && member.relay(message)) return;
  }

  private memberResponded(member: SipLeg, response: SipResponse): void {
    const { count, plan, isSingleUser } = this.group;
    const { status } = response;
    if (status < 300) {
      this.hasResponded = true;
      if (!response.isFinal) count('ProvisionalResponseReceived');
      if (response.dialog && !response.dialog.counterpart && !response.isFinal) count('UpstreamForkCreated');
      // The caller learns of the pilot, never of the member.
      this.caller.relay(response)?.set('P-Asserted-Identity', `<${plan.pilot}>`).remove('History-Info');
      if (!response.isFinal) return;
      this.ringing.delete(member);
      this.caller.link(member);
      // RFC 3326 §3.1: so that the other phones show no missed call.
      this.stop({ status: 200, reason: 'Call completed elsewhere' });
      count('ReceivedSuccess');
      return count('RespondedUpstreamWithSuccess');
    }
    this.ringing.delete(member);
    const isKnown = status === 404 || status === 408 || status === 480 || status === 486;
    if (isKnown) count(`Received${status}`);
    const outcome = isKnown ? status : status === 600 ? 486 : 480;
    this.outcomes.push(outcome);
    if (outcome === 486 && isSingleUser) this.refuse();
  }

  private releaseMembers(cause: ReleaseCause | undefined): void {
    for (const member of this.ringing) {
      member.release(cause);
      this.group.count('LegReleased');
    }
    this.ringing.clear();
  }
}
