import type { Subsystem } from '../../gateway/subsystem.ts';

export const CHARGING_SUBSYSTEMS: readonly Subsystem<never>[] = [];
