import type { Network } from './network.ts';

/** The outside world. Everything takes its time, randomness and sockets from here, so it also runs under virtual time. */
export interface Host {
  readonly clock: Clock;
  readonly random: Random;
  readonly network: Network;
}

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  after(delayMs: number, callback: () => void): Timer;
  /** With an argument, so that a hot path needs no closure. */
  after<Argument>(delayMs: number, callback: (argument: Argument) => void, argument: Argument): Timer;
  /** How long input is waiting to be handled. It is sampled when asked for, so it errs low. */
  backlogMs(): number;
}

export interface Timer {
  cancel(): void;
}

export interface Random {
  /** From 0 up to, but not including, `bound`, which is at most 2^32. */
  integer(bound: number): number;
  /** 16 hexadecimal digits. */
  token(): string;
}
