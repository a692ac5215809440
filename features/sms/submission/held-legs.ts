import type { Leg } from 'signalbox';

/** Legs that are suspended and resumed as one. */
export class HeldLegs {
  private readonly holders: string[] = [];

  constructor(private readonly legs: readonly Leg[]) {}

  suspend(holder: string): void {
    this.holders.push(holder);
    for (const leg of this.legs) leg.suspend(holder);
  }

  resume(holder: string): void {
    for (const leg of this.legs) leg.resume(holder);
  }

  resumeAll(): void {
    for (const holder of this.holders) this.resume(holder);
  }
}
