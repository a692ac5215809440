import type { Clock, Timer } from '../../../host/host.ts';

const AUDIT_INTERVAL_MS = 30_000;
const POINT_CODE_BITS = 24;
const MAX_ENTRIES = 16_384;

/** An affected point code holds, in its high octet, how many low bits are wildcards (RFC 4666 3.4.1). */
function covers(affected: number, pointCode: number): boolean {
  const wild = Math.min(affected >>> POINT_CODE_BITS, POINT_CODE_BITS);
  return ((affected ^ pointCode) & 0xff_ffff) >>> wild === 0;
}

/** The point codes that a peer has said it cannot reach. They are audited until it can (4.5.3). */
export class Destinations {
  private unavailable: number[] = [];
  private timer: Timer | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly audit: (affected: number) => void,
  ) {}

  reaches(pointCode: number): boolean {
    return this.unavailable.length === 0 || !this.unavailable.some((affected) => covers(affected, pointCode));
  }

  update(affected: readonly number[], available: boolean): void {
    this.unavailable = available
      ? this.unavailable.filter((old) => !affected.some((each) => covers(each, old) || covers(old, each)))
      : [...new Set([...this.unavailable, ...affected])].slice(-MAX_ENTRIES);
    this.timer ??= this.clock.after(AUDIT_INTERVAL_MS, () => this.auditAll());
  }

  clear(): void {
    this.unavailable = [];
    this.timer?.cancel();
    this.timer = undefined;
  }

  private auditAll(): void {
    this.timer = undefined;
    for (const affected of this.unavailable) this.audit(affected);
    if (this.unavailable.length > 0) this.update([], false);
  }
}
