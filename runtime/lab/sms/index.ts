import type { LabArea } from '../area.ts';

export const SMS_LAB: LabArea = {};
