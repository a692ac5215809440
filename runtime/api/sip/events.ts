import type { SipMessage, SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import type { SessionEvent } from '../events.ts';
import type { Session } from '../session.ts';
import { isSipLeg, type SipLeg } from './leg.ts';

export interface SipEvent<Message extends SipMessage = SipMessage> extends SessionEvent {
  readonly kind: 'sip';
  readonly leg: SipLeg;
  /** As it arrived. To change what is passed on, change `relayed`. */
  readonly message: Message;
  /** The copy that the engine queued on the linked leg. */
  readonly relayed: Message | undefined;
}

export function isSipEvent(event: SessionEvent): event is SipEvent {
  return event.kind === 'sip';
}

export function isSipRequest(event: SessionEvent, method?: string): event is SipEvent<SipRequest> {
  return isSipEvent(event) && event.message.isRequest && (method === undefined || event.message.method === method);
}

export function isSipResponse(event: SessionEvent, method?: string): event is SipEvent<SipResponse> {
  return isSipEvent(event) && !event.message.isRequest && (method === undefined || event.message.method === method);
}

/** Every SIP message that waits to be sent, on any leg. */
export function queuedSipMessages(session: Session): SipMessage[] {
  return session.legs.flatMap((leg) => (isSipLeg(leg) ? leg.queue : []));
}
