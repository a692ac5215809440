import type { LiveSession } from './live-session.ts';

/** The sessions in progress, in no order. It is not a `Set`, for the reason that `TurnoverMap` gives. */
export class ActiveSessions implements Iterable<LiveSession> {
  private readonly slots: (LiveSession | undefined)[] = [];
  size = 0;

  add(session: LiveSession): void {
    session.position = this.size;
    this.slots[this.size++] = session;
  }

  delete({ position }: LiveSession): void {
    const last = this.slots[--this.size] as LiveSession;
    last.position = position;
    this.slots[position] = last;
    this.slots[this.size] = undefined;
  }

  [Symbol.iterator](): Iterator<LiveSession> {
    return (this.slots.slice(0, this.size) as LiveSession[]).values();
  }
}
