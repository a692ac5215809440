import { parseSipUri, type Session, type SipLeg, type SipService } from 'signalbox';
import type { ForwardTo } from '../../rules.ts';
import { inForce, type Restriction, type Services } from '../../services.ts';
import type { Home } from '../../settings.ts';
import { partnerOf, releaseOnwardLegs } from '../legs.ts';
import { asSipUri, History, withUriHeaders } from './history-info.ts';
import type { Trigger } from './triggers.ts';

const PRIVATE_ENTRY = 'Privacy=history';

export interface Diversion {
  readonly trigger: Trigger;
  readonly to: ForwardTo;
  /** The status with which the served user's side refused the call, if it did. */
  readonly refusal: number | undefined;
  readonly services: Services;
  readonly home: Home;
}

/** Sends the call to its new target (TS 24.604 §4.5.2.6.2), and tells the caller (§4.5.2.6.4). */
export function divert(session: Session, sip: SipService, caller: SipLeg, diversion: Diversion): void {
  const { trigger, to, refusal, services, home } = diversion;
  const original = caller.initialRequest;
  const domain = parseSipUri(original.uri)?.host || parseSipUri(original.toUri)?.host || 'unknown.invalid';
  const target = `${asSipUri(to.target, domain).replace(/;cause=\d*|\?.*/gi, '')};cause=${trigger.cause}`;
  const history = new History(original, home);
  const reason = refusal ? [`Reason=SIP%3Bcause%3D${refusal}`] : [];
  const entries = (uri: string, isPrivate: boolean) =>
    history.retargeted(uri, { headers: isPrivate ? [...reason, PRIVATE_ENTRY] : reason });

  const hidesFromTarget = !to.revealIdentityToTarget || restricts(services.oir);
  const request = onwardLeg(session, sip, caller, trigger).initialRequest;
  request.uri = target;
  request.set('History-Info', entries(target, hidesFromTarget));
  if (hidesFromTarget) request.set('To', `<${to.target}>`).remove('P-Called-Party-ID');

  if (!to.notifyCaller) return;
  const hidesFromCaller = !to.revealServedUserIdentityToCaller || restricts(services.tir);
  const shownTarget = withUriHeaders(target, to.revealIdentityToCaller ? [] : [PRIVATE_ENTRY]);
  const notice = caller.respond(181).set('P-Asserted-Identity', `<${original.uri.replace(/;cause=\d*/i, '')}>`);
  notice.set('History-Info', entries(shownTarget, hidesFromCaller));
  if (hidesFromCaller) notice.set('Privacy', 'id');
}

/** A request that has not left yet keeps what other features have done to it. */
function onwardLeg(session: Session, sip: SipService, caller: SipLeg, trigger: Trigger): SipLeg {
  const former = partnerOf(caller);
  if (former?.state === 'initial') return former;
  releaseOnwardLegs(session, trigger.type === 'CFNR' ? { status: 408 } : {});
  const leg = sip.createLeg('divertedParty', caller.initialRequest.copy());
  leg.nextHop = former?.nextHop;
  caller.link(leg);
  return leg;
}

function restricts(service: Restriction | undefined): boolean {
  return inForce(service) && (service.mode === 'permanent' || service.restrictedByDefault);
}
