import { SipRequest, type SipResponse } from '../message/message.ts';

/** A request that travels the same hop as `invite`, in its transaction. */
function alongside(invite: SipRequest, method: string, to: string | undefined): SipRequest {
  return new SipRequest(method, invite.uri)
    .add('Via', invite.get('Via') ?? '')
    .set('Route', invite.getAll('Route'))
    .add('Max-Forwards', '70')
    .add('From', invite.get('From') ?? '')
    .add('To', to ?? '')
    .add('Call-ID', invite.callId)
    .add('CSeq', `${invite.sequence} ${method}`);
}

/** RFC 3261 §17.1.1.3. */
export function createFailureAck(invite: SipRequest, response: SipResponse): SipRequest {
  return alongside(invite, 'ACK', response.get('To'));
}

/** RFC 3261 §9.1, with the Reason values of RFC 3326. */
export function createCancel(invite: SipRequest, reasons: readonly string[]): SipRequest {
  return alongside(invite, 'CANCEL', invite.get('To')).set('Reason', reasons);
}
