import type { Dialog } from '../../protocols/sip/dialog.ts';
import { type SipMessage, SipRequest } from '../../protocols/sip/message/message.ts';
import { parseParameterised } from '../../protocols/sip/message/syntax.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';

/** A dialog that SUBSCRIBE or REFER made has no BYE: it ends with its last NOTIFY, or runs out (RFC 6665 §4.4.1). */
export function followSubscription(leg: LiveSipLeg, message: SipMessage): void {
  if (leg.initialRequest.method === 'INVITE' || leg.state === 'terminated') return;
  let seconds: string | undefined;
  if (message.isRequest && message.method === 'NOTIFY') {
    const { value, parameters } = parseParameterised(message.get('Subscription-State') ?? '');
    if (value.toLowerCase() === 'terminated') return leg.setState('terminated');
    seconds = parameters.get('expires');
  } else if (!message.isRequest && message.isSuccess && message.method !== 'NOTIFY') {
    // RFC 4488: a REFER may be accepted without a subscription.
    seconds = message.get('Refer-Sub')?.toLowerCase() === 'false' ? '0' : message.get('Expires');
  }
  if (seconds && /^\d+$/.test(seconds)) leg.guardFor(Number(seconds) * 1000 + leg.adapter.transactionTimeoutMs);
}

export function endSubscription(leg: LiveSipLeg, dialog: Dialog): void {
  const request =
    leg.direction === 'incoming'
      ? new SipRequest('NOTIFY').add('Subscription-State', 'terminated;reason=deactivated')
      : new SipRequest('SUBSCRIBE').add('Expires', '0');
  leg.client.sendInDialog(request.add('Event', leg.initialRequest.get('Event') ?? 'refer'), dialog);
}
