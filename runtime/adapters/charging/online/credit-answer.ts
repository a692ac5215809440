import type { DiameterMessage } from '../../../protocols/diameter/codec/message.ts';
import { DiameterResult, isSuccessResult } from '../../../protocols/diameter/dictionary/commands.ts';

export interface CreditAnswer {
  readonly step: 'CreditAllocatedPostCC' | 'CreditLimitReachedPostCC' | 'ControlNotRequiredPostCC' | 'OCSFailurePostCC';
  readonly resultCode: number | undefined;
  readonly granted: number | undefined;
  readonly isFinal: boolean;
  readonly validitySeconds: number | undefined;
  readonly thresholdSeconds: number;
}

const AUTHORIZATION_REJECTED = 5003;
/** The server has judged the subscriber. Any other error is a fault, and the script's to decide. */
const DENIALS: ReadonlySet<number | undefined> = new Set([
  DiameterResult.EndUserServiceDenied,
  DiameterResult.CreditLimitReached,
  DiameterResult.UserUnknown,
  AUTHORIZATION_REJECTED,
]);

/** Servers put the verdict and the grant inside Multiple-Services-Credit-Control, or beside it (RFC 8506 section 5.1.2). */
export function readCreditAnswer(answer: DiameterMessage, unit: 'CC-Time' | 'CC-Service-Specific-Units'): CreditAnswer {
  const credit = answer.avps.get('Multiple-Services-Credit-Control');
  const outer = answer.resultCode;
  const resultCode = isSuccessResult(outer) ? (credit?.get('Result-Code') ?? outer) : outer;
  const units = (credit?.get('Granted-Service-Unit') ?? answer.avps.get('Granted-Service-Unit'))?.get(unit);
  const granted = units === undefined ? undefined : Number(units);
  // A debit needs no grant to have succeeded, but a call cannot go on without time.
  const isEmpty = unit === 'CC-Time' ? !granted : granted === 0;
  return {
    step: stepOf(resultCode, isEmpty),
    resultCode,
    granted,
    isFinal: (credit?.get('Final-Unit-Indication') ?? answer.avps.get('Final-Unit-Indication')) !== undefined,
    validitySeconds: credit?.get('Validity-Time') ?? answer.avps.get('Validity-Time'),
    thresholdSeconds: credit?.get('Time-Quota-Threshold') ?? 0,
  };
}

function stepOf(resultCode: number | undefined, isEmpty: boolean): CreditAnswer['step'] {
  if (isSuccessResult(resultCode)) return isEmpty ? 'CreditLimitReachedPostCC' : 'CreditAllocatedPostCC';
  if (resultCode === DiameterResult.CreditControlNotApplicable) return 'ControlNotRequiredPostCC';
  return DENIALS.has(resultCode) ? 'CreditLimitReachedPostCC' : 'OCSFailurePostCC';
}
