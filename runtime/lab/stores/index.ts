import type { LabArea } from '../area.ts';

export const STORES_LAB: LabArea = {};
