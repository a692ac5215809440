import type { LabArea } from '../area.ts';

export const CHARGING_LAB: LabArea = {};
