const STEPS = [
  'CreditAllocatedPostCC',
  'CreditLimitReachedPostCC',
  'ControlNotRequiredPostCC',
  'OCSFailurePostCC',
  'ChargingReauth',
  'ChargingAbort',
];
const CONDITIONS = [
  'creditAllocated',
  'creditLimitReached',
  'controlNotRequired',
  'ocsFailure',
  'ocsTimeout',
  'finalUnits',
  'lowBalance',
];
const inCalls = (steps) => steps.flatMap((step) => [`SipAccess_${step}`, `SipMidSession_${step}`]).join(', ');

/** Runs `statements` wherever charging needs them, and logs the conditions that hold at each charging point. */
export const CALL_PLAN = (statements) => `
plan "::::" {
    at SipAccess_SubscriberCheck, SipTransaction_SubscriberCheck { run CDRInfo ${statements} }
    at ${inCalls(['PartyRequest', 'PartyResponse', 'ServiceTimer', ...STEPS])} { ${statements} }
    after ${inCalls(STEPS)} {
        ${CONDITIONS.map((name) => `if ChargingManager.${name} { run Log message "${name}" }`).join('\n')}
    }
    at SipEndSession { ${statements} run IpsmgwAvpCdr }
}`;
