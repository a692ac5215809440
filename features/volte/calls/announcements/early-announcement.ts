import { findBody, type SipEvent, type SipResponse } from 'signalbox';
import { onwardLegs, SDP } from '../legs.ts';
import { Announcement } from './announcement.ts';
import type { Stage } from './media-server.ts';

const HOLDER = 'announcement';

/** Plays to a caller as early media, in an early dialog of its own (TS 24.628 §4.7.2.9). The INVITE waits meanwhile. */
export class EarlyAnnouncement extends Announcement {
  private answer: SipResponse | undefined = undefined;

  override add(stage: Stage, ids: readonly number[]): void {
    for (const leg of onwardLegs(stage.session)) if (leg.state === 'initial') leg.suspend(HOLDER);
    super.add(stage, ids);
  }

  protected get offer(): Buffer | undefined {
    return findBody(this.listener.initialRequest, SDP);
  }

  protected get hasLostListener(): boolean {
    const { state, queue, initialRequest } = this.listener;
    return (
      state !== 'early' || queue.some((each) => !each.isRequest && each.request === initialRequest && each.isFinal)
    );
  }

  protected connect(stage: Stage, answer: SipResponse): void {
    const progress = this.listener.respond(183).setBody(SDP, this.media?.remoteSdp ?? answer.body);
    // RFC 5009, RFC 3262. The leg leaves the reliability out for a caller that lacks it.
    progress.set('P-Early-Media', 'sendonly').set('Require', '100rel').set('RSeq', '1');
    // Each answer to the caller's offer needs an early dialog of its own, which the leg gives to each origin.
    progress.origin = this.answer = answer;
    this.media?.request('ACK');
    stage.count('EarlyMediaAnnouncementStarted');
  }

  /** A phone that waits for its bearer says with UPDATE when it can hear (RFC 3312). */
  protected partySent(_stage: Stage, { message }: SipEvent): void {
    const isInOurDialog = message.dialog !== undefined && message.dialog === this.answer?.dialog?.counterpart;
    if (message.isRequest && message.method === 'UPDATE' && isInOurDialog) this.media?.relay(message);
  }

  protected override mediaServerSent(stage: Stage, event: SipEvent): void {
    const { message } = event;
    if (!message.isRequest && message.method === 'UPDATE') this.listener.relay(message);
    else super.mediaServerSent(stage, event);
  }

  protected conclude({ session }: Stage): void {
    for (const leg of onwardLegs(session)) leg.resume(HOLDER);
    this.isOver = true;
  }
}
