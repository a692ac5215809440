export * from './fields.ts';
export { IPSMGWSharedConfig } from './settings.ts';
