export { Log } from './log.ts';
export { SetField } from './set-field.ts';
export { SetPlan } from './set-plan.ts';
