import type { Subsystem } from '../../gateway/subsystem.ts';
import { ACCOUNTING_SUBSYSTEM } from './accounting.ts';
import { DIAMETER_SUBSYSTEM } from './diameter.ts';
import { CHARGING_SUBSYSTEM } from './online/subsystem.ts';
import { RECORDS_SUBSYSTEM } from './records.ts';

export const CHARGING_SUBSYSTEMS: readonly Subsystem<never>[] = [
  DIAMETER_SUBSYSTEM,
  RECORDS_SUBSYSTEM,
  CHARGING_SUBSYSTEM,
  ACCOUNTING_SUBSYSTEM,
];
