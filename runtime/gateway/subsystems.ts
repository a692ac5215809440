import { CHARGING_SUBSYSTEMS } from '../adapters/charging/subsystems.ts';
import { SH_SUBSYSTEMS } from '../adapters/sh/subsystems.ts';
import { SIP_SUBSYSTEMS } from '../adapters/sip/subsystems.ts';
import { SS7_SUBSYSTEMS } from '../adapters/ss7/subsystems.ts';
import { SUBSCRIBER_SUBSYSTEMS } from '../adapters/subscribers/subsystems.ts';
import { STORE_SUBSYSTEMS } from '../stores/subsystems.ts';
import { limitsSubsystem } from './limits.ts';
import type { Subsystem } from './subsystem.ts';

/** In the order in which they start: what sessions need comes before what starts sessions. */
export const SUBSYSTEMS: readonly Subsystem<never>[] = [
  limitsSubsystem,
  ...STORE_SUBSYSTEMS,
  ...CHARGING_SUBSYSTEMS,
  ...SH_SUBSYSTEMS,
  ...SUBSCRIBER_SUBSYSTEMS,
  ...SS7_SUBSYSTEMS,
  ...SIP_SUBSYSTEMS,
];
