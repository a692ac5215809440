import type { SipEvent } from '../../api/sip/events.ts';
import type { SipMessage } from '../../protocols/sip/message/message.ts';
import type { Flow } from '../../protocols/sip/transport/flow.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';

export class LiveSipEvent implements SipEvent {
  readonly kind = 'sip';
  relayed: SipMessage | undefined = undefined;

  constructor(
    readonly leg: LiveSipLeg,
    readonly message: SipMessage,
    /** For the trace; a response has been traced by its transaction already. */
    readonly wire?: { readonly bytes: Buffer; readonly flow: Flow },
  ) {}
}
