export { IPSMGWATMRegistration } from './atm-registration.ts';
export { IPSMGWDetermineSMSRegistration } from './determine-sms-registration.ts';
export { IPSMGWReadyForSM } from './ready-for-sm.ts';
export { IPSMGWRegistrationLookupFromCassandra } from './registration-lookup.ts';
export { IPSMGWSMMAResponse } from './smma-response.ts';
export { StoreRegistration } from './store-registration.ts';
