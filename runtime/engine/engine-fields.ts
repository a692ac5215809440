import {
  CalledNumber,
  CallingNumber,
  EventLeg,
  EventMethod,
  EventStatus,
  EventTimer,
  SipMethod,
} from '../api/engine-fields.ts';
import type { Field } from '../api/field.ts';

/** First in every catalogue, and so in the same slots in every revision. */
export const ENGINE_FIELDS: readonly Field[] = [
  SipMethod,
  CalledNumber,
  CallingNumber,
  EventMethod,
  EventStatus,
  EventLeg,
  EventTimer,
];

export const Slot = {
  SipMethod: ENGINE_FIELDS.indexOf(SipMethod),
  CalledNumber: ENGINE_FIELDS.indexOf(CalledNumber),
  CallingNumber: ENGINE_FIELDS.indexOf(CallingNumber),
  EventMethod: ENGINE_FIELDS.indexOf(EventMethod),
  EventStatus: ENGINE_FIELDS.indexOf(EventStatus),
  EventLeg: ENGINE_FIELDS.indexOf(EventLeg),
  EventTimer: ENGINE_FIELDS.indexOf(EventTimer),
} as const;
