import { isSipEvent, isTimer, type SessionEvent, type SipEvent, type SipLeg, type SipResponse } from 'signalbox';
import { ANNOUNCEMENT_TIMER, callMediaServer, type Stage, waitAtMost } from './media-server.ts';

/** A run of announcements to one listener. This class talks to the media server; its subclasses, to the parties. */
export abstract class Announcement {
  isOver = false;
  protected media: SipLeg | undefined = undefined;
  private readonly ids: number[] = [];

  constructor(
    readonly listener: SipLeg,
    private lastEvent: SessionEvent,
  ) {}

  /** The listener's session description. */
  protected abstract get offer(): Buffer | undefined;
  /** Lets the listener hear what the media server has answered with. */
  protected abstract connect(stage: Stage, answer: SipResponse): void;
  /** Nothing is left to play. */
  protected abstract conclude(stage: Stage): void;
  protected abstract get hasLostListener(): boolean;
  protected abstract partySent(stage: Stage, event: SipEvent): void;

  add(stage: Stage, ids: readonly number[]): void {
    this.ids.push(...ids);
    if (!this.media) this.playNext(stage);
  }

  handle(stage: Stage): void {
    const { session } = stage;
    const { event } = session;
    // A plan may run the feature more than once for an event.
    const isRepeat = event === this.lastEvent;
    this.lastEvent = event;
    if (this.hasLostListener || session.ending) {
      this.interrupt(stage);
      this.isOver = true;
    } else if (isRepeat) {
      return;
    } else if (isTimer(event, ANNOUNCEMENT_TIMER)) {
      this.timedOut(stage);
    } else if (isSipEvent(event)) {
      if (event.leg === this.media) this.mediaServerSent(stage, event);
      else this.partySent(stage, event);
    }
  }

  protected timedOut(stage: Stage): void {
    if (this.media?.state === 'confirmed') stage.count('AnnouncementInterrupted');
    else stage.fail('the media server did not answer');
    this.playNext(stage);
  }

  /** Stops what plays, and forgets what was to follow. */
  protected interrupt(stage: Stage): void {
    if (this.media) stage.count('AnnouncementInterrupted');
    this.ids.length = 0;
    this.media?.release();
    this.media = undefined;
  }

  protected playNext(stage: Stage): void {
    if (this.media?.state !== 'terminated') this.media?.release();
    this.media = undefined;
    while (!this.media && this.ids.length > 0) {
      this.media = callMediaServer(stage, this.ids.shift() as number, this.offer);
    }
    if (!this.media) this.conclude(stage);
  }

  protected mediaServerSent(stage: Stage, { message, leg }: SipEvent): void {
    if (message.isRequest) {
      if (message.method !== 'BYE') return;
      stage.count('AnnouncementCompleted');
      this.playNext(stage);
    } else if (message.request !== leg.initialRequest || !message.isFinal) {
      return;
    } else if (message.isSuccess && leg.remoteSdp) {
      waitAtMost(stage, stage.settings.maxPlayMs);
      this.connect(stage, message);
    } else {
      stage.fail(`the media server answered ${message.status}${message.isSuccess ? ' without media' : ''}`);
      this.playNext(stage);
    }
  }
}
