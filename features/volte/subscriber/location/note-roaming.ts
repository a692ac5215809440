import { queuedSipMessages, type Session, type ValueOf } from 'signalbox';
import type { ChargeMode } from '../../charging/fields.ts';
import type { CallType, RoamingStatus } from '../../fields.ts';

export const ROAMING_HEADER = 'OC-Roaming-Status';

interface RoamingFields {
  readonly CallType: ValueOf<typeof CallType>;
  readonly ChargeMode: ValueOf<typeof ChargeMode> | undefined;
  RoamingStatus: ValueOf<typeof RoamingStatus> | undefined;
  RoamingIndicator: boolean | undefined;
}

/** Under CAP charging, the next application server of a terminating call is told too. */
export function noteRoaming(session: Session, fields: RoamingFields, status: ValueOf<typeof RoamingStatus>): void {
  fields.RoamingStatus = status;
  fields.RoamingIndicator = status === 'INTERNATIONAL';
  if (fields.CallType !== 'MobileTerminating' || fields.ChargeMode !== 'CAP') return;
  for (const message of queuedSipMessages(session))
    if (message.isRequest && message.method === 'INVITE') message.set(ROAMING_HEADER, status);
}
