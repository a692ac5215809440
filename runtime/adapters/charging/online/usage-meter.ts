/** Counts time in use. Only the total is rounded up to a second, so many reports add up to no more than one would. */
export class UsageMeter {
  private countedMs = 0;
  private since: number | undefined = undefined;
  private reportedSeconds = 0;

  get isRunning(): boolean {
    return this.since !== undefined;
  }

  start(at: number): void {
    this.since ??= at;
  }

  stop(at: number): void {
    this.countedMs = this.usedMs(at);
    this.since = undefined;
  }

  /** What is used and not reported yet. */
  unreportedMs(now: number): number {
    return this.usedMs(now) - this.reportedSeconds * 1000;
  }

  /** The whole seconds to report now. The last report takes the second that has begun too, up to `limit`. */
  report(now: number, isLast: boolean, limit = Number.POSITIVE_INFINITY): number {
    const seconds = Math.max(0, Math.min(limit, (isLast ? Math.ceil : Math.floor)(this.unreportedMs(now) / 1000)));
    this.reportedSeconds += seconds;
    return seconds;
  }

  private usedMs(now: number): number {
    return this.countedMs + Math.max(0, now - (this.since ?? now));
  }
}
