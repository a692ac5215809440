import type { TcapInvoke, TcapOutcome, TcapResult } from '../../protocols/ss7/operations/components.ts';
import type { OperationName } from '../../protocols/ss7/operations/operations.ts';
import type { SessionEvent } from '../events.ts';
import type { Leg } from '../leg.ts';
import type { TcapEvent, TcapLeg } from './leg.ts';

export function isTcapLeg(leg: Leg | undefined): leg is TcapLeg {
  return leg?.protocol === 'tcap';
}

export function isTcapEvent(event: SessionEvent): event is TcapEvent {
  return event.kind === 'tcap';
}

/** The invoke of this operation that the event brought. */
export function tcapInvokeOf<Name extends OperationName>(
  event: SessionEvent,
  operation: Name,
): TcapInvoke<Name> | undefined {
  if (!isTcapEvent(event)) return undefined;
  return event.components.find((each) => each.type === 'invoke' && each.operation === operation) as never;
}

/** The result, error or failure of this operation that the event brought. */
export function tcapOutcomeOf<Name extends OperationName>(
  event: SessionEvent,
  operation: Name,
): TcapOutcome<Name> | undefined {
  if (!isTcapEvent(event)) return undefined;
  return event.components.find((each) => each.type !== 'invoke' && each.operation === operation) as never;
}

/** The result of this operation that waits in the leg's queue. Assign to its `result` to change what is sent. */
export function queuedTcapResult<Name extends OperationName>(
  leg: Leg | undefined,
  operation: Name,
): TcapResult<Name> | undefined {
  if (!isTcapLeg(leg)) return undefined;
  return leg.queue.find((each) => each.type === 'result' && each.operation === operation) as never;
}
