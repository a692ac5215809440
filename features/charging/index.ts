export * from '../volte/charging/index.ts';
export { CDRInfo } from './cdr-info.ts';
export { IpsmgwAvpCdr } from './ipsmgw-avp-cdr.ts';
export { IPSMGWIECFeature } from './ipsmgw-iec.ts';
export { OfflineCharging } from './offline-charging.ts';
export * from './predicates.ts';
export { SessionCharging } from './session-charging.ts';
