export { OfflineCharging } from './offline-charging.ts';
export * from './predicates.ts';
export { SessionCharging } from './session-charging.ts';
