import type { SipRequest } from '../message/message.ts';
import { BRANCH_COOKIE, type Via } from '../message/via.ts';

/** What the requests of one server transaction have in common (RFC 3261 §17.2.3). */
export function keyOf(request: SipRequest, via: Via, method: string): string {
  return (
    keyOfBranch(via, method) ??
    [via.branch, via.host, via.port, method, request.callId, request.fromTag, request.sequence].join(' ')
  );
}

/** Only for a branch that is unique. Joined rather than concatenated, which gives a flat string that is quick to hash. */
export function keyOfBranch({ branch, host, port }: Via, method: string): string | undefined {
  return branch?.startsWith(BRANCH_COOKIE) ? [branch, host, port, method].join(' ') : undefined;
}
