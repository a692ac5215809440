import type { Subsystem } from '../../gateway/subsystem.ts';

export const SUBSCRIBER_SUBSYSTEMS: readonly Subsystem<never>[] = [];
