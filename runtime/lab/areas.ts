import type { LabArea } from './area.ts';
import { CHARGING_LAB } from './charging/index.ts';
import { SH_LAB } from './sh/index.ts';
import { generalLab } from './sip/index.ts';
import { SMS_LAB } from './sms/index.ts';
import { SS7_LAB } from './ss7/index.ts';
import { STORES_LAB } from './stores/index.ts';
import { VOLTE_LAB } from './volte/index.ts';

const SERVICES: readonly LabArea[] = [STORES_LAB, SS7_LAB, SMS_LAB, SH_LAB, CHARGING_LAB, VOLTE_LAB];

export const AREAS: readonly LabArea[] = [generalLab(SERVICES), ...SERVICES];
