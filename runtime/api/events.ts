import type { Leg } from './leg.ts';

/** Something that a session handles. Each protocol adds its own kinds, with a guard for each. */
export interface SessionEvent {
  readonly kind: string;
  readonly leg?: Leg | undefined;
}

export interface TimerEvent extends SessionEvent {
  readonly kind: 'timer';
  readonly name: string;
}

export interface LegEndEvent extends SessionEvent {
  readonly kind: 'legEnd';
  readonly leg: Leg;
}

/** A queued message could not be sent. */
export interface InstructionFailureEvent extends SessionEvent {
  readonly kind: 'instructionFailure';
  readonly leg: Leg;
  readonly cause: string;
}

export function isTimer(event: SessionEvent, name?: string): event is TimerEvent {
  return event.kind === 'timer' && (name === undefined || (event as TimerEvent).name === name);
}

export function isLegEnd(event: SessionEvent): event is LegEndEvent {
  return event.kind === 'legEnd';
}

export function isInstructionFailure(event: SessionEvent): event is InstructionFailureEvent {
  return event.kind === 'instructionFailure';
}
