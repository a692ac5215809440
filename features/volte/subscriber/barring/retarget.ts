import { isSipLeg, type SipLeg, type SipService } from 'signalbox';
import { History } from '../../calls/diversion/history-info.ts';
import type { Home } from '../../settings.ts';

/** Sends the call elsewhere, marked as an unconditional diversion. False if its INVITE has left, or was taken over. */
export function retarget(caller: SipLeg, target: string, sip: SipService, home: Home): boolean {
  const original = caller.linked;
  if (!isSipLeg(original) || original.state !== 'initial') return false;
  const request = caller.initialRequest.copy();
  const uri = `${target};cause=302`;
  request.set('History-Info', new History(request, home).retargeted(uri, { headers: ['Privacy=history'] }));
  request.set('To', `<${target}>`);
  request.uri = uri;
  original.release();
  caller.link(sip.createLeg('MMTelOCBRetargetedLeg', request));
  return true;
}
