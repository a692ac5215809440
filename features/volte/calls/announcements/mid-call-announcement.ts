import { Sdp, type SessionEvent, type SipEvent, type SipLeg, type SipRequest, type SipResponse } from 'signalbox';
import { partnerOf } from '../legs.ts';
import { Announcement } from './announcement.ts';
import { type Stage, waitAtMost } from './media-server.ts';

/** Longer than a SIP transaction can take, so that the leg's own time-out comes first. */
const OFFER_TIMEOUT_MS = 40_000;
const MAX_RESTORE_ATTEMPTS = 3;

/**
 * Plays to one party of an answered call by third-party call control (RFC 3725): the listener is offered the media
 * server's stream and the other party is silenced, then each is offered the other again. The legs stay linked.
 */
export class MidCallAnnouncement extends Announcement {
  /** The call ends afterwards, so there is nothing to restore. */
  endsCall = false;
  private readonly other: SipLeg | undefined;
  /** What each party had been sent before its media was taken over. */
  private readonly displaced = new Map<SipLeg, Buffer>();
  /** Those that have accepted. One that refuses is where it was, and needs no restoring. */
  private readonly moved = new Set<SipLeg>();
  private readonly openOffers = new Set<SipRequest>();
  /** A party's offer that is on its way to the other, and will replace the announcement if it is accepted. */
  private supersedingOffer: SipRequest | undefined = undefined;
  private restoring: SipRequest | undefined = undefined;
  private restoreAttempts = 0;

  constructor(listener: SipLeg, event: SessionEvent) {
    super(listener, event);
    this.other = partnerOf(listener);
  }

  protected get offer(): Buffer | undefined {
    return this.listener.remoteSdp;
  }

  protected get hasLostListener(): boolean {
    return this.listener.state !== 'confirmed' || this.other?.state === 'terminated';
  }

  protected connect(stage: Stage, answer: SipResponse): void {
    const { listener, other } = this;
    this.displace(listener, this.media?.remoteSdp ?? answer.body);
    const heard = other?.localSdp && !this.displaced.has(other) ? Sdp.parse(other.localSdp) : undefined;
    // A party that holds the call hears nothing as it is.
    if (other && heard?.media.some((stream) => heard.directionOf(stream) === 'sendrecv')) {
      for (const stream of heard.media) stream.direction = 'inactive';
      this.displace(other, heard.toBuffer());
    }
    stage.count('MidCallAnnouncementStarted');
  }

  protected partySent(stage: Stage, { leg, message, relayed }: SipEvent): void {
    if (message.isRequest) {
      const isOffer = message.method === 'INVITE' || (message.method === 'UPDATE' && message.body.length > 0);
      if (!isOffer || !relayed) return;
      if (this.endsCall || this.openOffers.size > 0) return void leg.respondTo(message, 491);
      this.interrupt(stage);
      this.supersedingOffer = message;
      waitAtMost(stage, OFFER_TIMEOUT_MS);
    } else if (!message.isFinal || !message.request) {
      return;
    } else if (this.openOffers.delete(message.request)) {
      this.offerAnswered(stage, leg, message);
    } else if (this.supersedingOffer && message.request.origin === this.supersedingOffer) {
      this.supersedingOffer = undefined;
      if (message.isSuccess) this.displaced.clear();
      if (!this.media) this.conclude(stage);
    }
  }

  protected override timedOut(stage: Stage): void {
    if (this.media) return super.timedOut(stage);
    this.openOffers.clear();
    this.supersedingOffer = undefined;
    this.conclude(stage);
  }

  /** Restores one party at a time, since the second must be offered what the first has answered. */
  protected conclude(stage: Stage): void {
    const [next] = this.displaced;
    if (this.endsCall || !next) {
      this.isOver = true;
      return;
    }
    waitAtMost(stage, OFFER_TIMEOUT_MS);
    if (this.openOffers.size === 0 && !this.supersedingOffer) this.restoring = this.sendOffer(...next);
  }

  private offerAnswered(stage: Stage, leg: SipLeg, response: SipResponse): void {
    if (response.request !== this.restoring) {
      if (response.isSuccess) this.moved.add(leg);
      else if (!this.moved.has(leg)) this.displaced.delete(leg);
      if (leg === this.listener && !response.isSuccess && this.media) {
        stage.fail(`the listener answered ${response.status}`);
        this.playNext(stage);
      } else if (!this.media) this.conclude(stage);
    } else if (response.isSuccess) {
      this.displaced.delete(leg);
      const { other } = this;
      if (other && this.displaced.has(other) && leg.remoteSdp) this.displaced.set(other, leg.remoteSdp);
      if (!this.media) this.conclude(stage);
    } else if (++this.restoreAttempts < MAX_RESTORE_ATTEMPTS) {
      // RFC 3261 §14.1.
      waitAtMost(stage, 2100 + stage.session.random.integer(1900));
    } else {
      stage.fail(`${leg.name} would not return to the call`);
      stage.session.end({ status: 488 });
      this.isOver = true;
    }
  }

  private displace(leg: SipLeg, description: Buffer): void {
    if (!this.displaced.has(leg) && leg.localSdp) this.displaced.set(leg, leg.localSdp);
    this.sendOffer(leg, description);
  }

  private sendOffer(leg: SipLeg, description: Buffer): SipRequest {
    const offer = leg.reoffer(description);
    this.openOffers.add(offer);
    return offer;
  }
}
