import type { LabArea } from '../area.ts';

export const SS7_LAB: LabArea = {};
