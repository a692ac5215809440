import type { LiveSession } from '../../engine/live-session.ts';
import type { SipMessage, SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';

/** For a received PRACK, the reliable response on the other side that it should acknowledge in turn. */
export const prackedResponses = new WeakMap<SipRequest, SipResponse>();

export function sipLegsOf(session: LiveSession): LiveSipLeg[] {
  return session.legs.filter((leg) => leg.protocol === 'sip') as LiveSipLeg[];
}

/** The copy of a received message that waits in one of the session's queues. */
export function queuedCopyOf(session: LiveSession, message: SipMessage): SipMessage | undefined {
  for (const { queue } of session.legs) {
    for (const queued of queue as SipMessage[]) if (queued.origin === message) return queued;
  }
  return undefined;
}

export function dropCopiesOf(session: LiveSession, request: SipRequest): void {
  for (const leg of sipLegsOf(session)) {
    for (const copy of leg.queue.filter(({ origin }) => origin === request)) leg.drop(copy);
  }
}

export function isFinalResponseTo(request: SipRequest, message: SipMessage): boolean {
  return !message.isRequest && message.request === request && message.isFinal;
}
