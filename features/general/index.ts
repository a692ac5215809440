export { HttpLookup } from './http-lookup.ts';
export { Log } from './log.ts';
export { SetField } from './set-field.ts';
export { SetPlan } from './set-plan.ts';
export { SipReject } from './sip-reject.ts';
export { SipRemoveHeader } from './sip-remove-header.ts';
export { SipRoute } from './sip-route.ts';
export { SipSetHeader } from './sip-set-header.ts';
