import type { Subsystem } from '../gateway/subsystem.ts';

export const STORE_SUBSYSTEMS: readonly Subsystem<never>[] = [];
