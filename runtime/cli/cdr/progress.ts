const TERMINAL_INTERVAL_MS = 500;
const LOG_INTERVAL_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

/** Says on standard error how far a long run has got. A short run says nothing. */
export class Progress {
  private shownAt = performance.now();
  private isOnScreen = false;

  constructor(
    private readonly totalBytes: number,
    /** Records that scroll past on the terminal are their own progress. */
    private readonly isWanted: boolean,
  ) {}

  update(bytes: number, records: number): void {
    const { isTTY } = process.stderr;
    if (!this.isWanted || performance.now() - this.shownAt < (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    const line = `${Math.floor((100 * bytes) / Math.max(bytes, this.totalBytes))}%, ${records} records read`;
    process.stderr.write(isTTY ? CLEAR_LINE + line : `${line}\n`);
    this.shownAt = performance.now();
    this.isOnScreen = isTTY;
  }

  clear(): void {
    if (this.isOnScreen) process.stderr.write(CLEAR_LINE);
    this.isOnScreen = false;
  }
}
