import type { Subsystem } from '../../gateway/subsystem.ts';

export const SH_SUBSYSTEMS: readonly Subsystem<never>[] = [];
