import type { Subsystem } from '../../gateway/subsystem.ts';

export const SIP_SUBSYSTEMS: readonly Subsystem<never>[] = [];
