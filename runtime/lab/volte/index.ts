import type { LabArea } from '../area.ts';

export const VOLTE_LAB: LabArea = {};
