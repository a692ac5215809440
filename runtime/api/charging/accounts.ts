import type { Session } from '../session.ts';
import type { ChargingStatus } from './online.ts';

/** Filled in by the adapter, for the sessions that ask for credit. Not part of the feature API. */
export const ACCOUNTS = new WeakMap<Session, ChargingStatus>();
