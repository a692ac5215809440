import { type ChargingStatus, chargingStatus, definePredicate } from 'signalbox';

function chargingPredicate(name: string, summary: string, holds: (status: ChargingStatus) => boolean) {
  return definePredicate({
    name: `ChargingManager.${name}`,
    summary,
    test(session) {
      const status = chargingStatus(session);
      return status !== undefined && holds(status);
    },
  });
}

export const sessionCharging = chargingPredicate(
  'sessionCharging',
  'The session has asked to reserve time.',
  ({ kind }) => kind === 'session',
);
export const eventCharging = chargingPredicate(
  'eventCharging',
  'The session has asked for a direct debit.',
  ({ kind }) => kind === 'event',
);
export const requestPending = chargingPredicate(
  'requestPending',
  'The session is waiting for the charging server.',
  ({ isPending }) => isPending,
);
export const creditAllocated = chargingPredicate(
  'creditAllocated',
  'The last request for credit was granted.',
  ({ step }) => step === 'CreditAllocatedPostCC',
);
export const creditLimitReached = chargingPredicate(
  'creditLimitReached',
  'Credit was refused, or the final units are used up.',
  ({ step }) => step === 'CreditLimitReachedPostCC',
);
export const controlNotRequired = chargingPredicate(
  'controlNotRequired',
  'The charging server has said that the service is free.',
  ({ step }) => step === 'ControlNotRequiredPostCC',
);
export const ocsFailure = chargingPredicate(
  'ocsFailure',
  'The last request for credit met an error, or had no answer in time.',
  ({ step }) => step === 'OCSFailurePostCC',
);
export const ocsTimeout = chargingPredicate(
  'ocsTimeout',
  'The charging server was reached, but did not answer in time.',
  ({ error }) => error === 'OcsTimeout',
);
export const finalUnits = chargingPredicate(
  'finalUnits',
  'The time that was granted last is all that there is.',
  ({ isFinalGrant }) => isFinalGrant,
);
export const lowBalance = chargingPredicate(
  'lowBalance',
  "The charging server's last answer warned of a low balance.",
  ({ answer }) => answer?.avps.get('Low-Balance-Indication') === 'YES',
);
export const refundRequested = chargingPredicate(
  'refundRequested',
  'A debit of this session is being refunded, or has been.',
  (status) => status.refundRequested > 0,
);
