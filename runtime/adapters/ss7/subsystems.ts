import type { Subsystem } from '../../gateway/subsystem.ts';

export const SS7_SUBSYSTEMS: readonly Subsystem<never>[] = [];
