import {
  type Avps,
  CannotStartError,
  ChargeableCall,
  type Registration,
  type Session,
  userEquipmentAvps,
  type ValueOf,
} from 'signalbox';
import { CallType, Subscriber } from '../fields.ts';

const CALL_TYPES = {
  MobileOriginating: 'MOC',
  MobileTerminating: 'MTC',
  MobileForwarded: 'MFC',
  EmergencyCall: 'EMERGENCY_CALL',
} as const;

/** What `servedCall` reads. It writes `ChargedCall`. */
export const SERVED_USER = [CallType, Subscriber] as const;

interface Fields {
  ChargedCall: ChargeableCall | undefined;
  readonly CallType: ValueOf<typeof CallType> | undefined;
  readonly Subscriber: string | undefined;
}

/** The call as charging describes it, from the side of the user whom the VoLTE features serve. */
export function servedCall(session: Session, fields: Fields): ChargeableCall {
  fields.ChargedCall ??= ChargeableCall.of(session);
  if (!fields.ChargedCall) throw new CannotStartError('no charging feature ran while the INVITE was open');
  if (fields.CallType) fields.ChargedCall.serve(CALL_TYPES[fields.CallType], fields.Subscriber);
  return fields.ChargedCall;
}

/** A call's record, with what the served user's newest registration adds. */
export function callRecord(
  call: ChargeableCall,
  isFinal: boolean,
  mmtel: Avps | undefined,
  registrations: readonly Registration[] = [],
): Avps {
  const [registration] = registrations;
  return Object.assign(call.record(isFinal, mmtel), {
    'User-Name': registration?.privateId,
    'User-Equipment-Info': call.userEquipment() ?? userEquipmentAvps(registration?.contacts[0]),
  });
}
