import type { LabArea } from '../area.ts';

export const SH_LAB: LabArea = {};
