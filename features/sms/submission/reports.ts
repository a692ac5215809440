import { decodeTpdu, encodeTpdu, type RpAck, type RpError, smsTimestamp } from 'signalbox';

/** A phone sends the message again unless its RP-ACK has an SMS-SUBMIT-REPORT, which MAP before version 3 lacks. */
export function submitAck(reference: number, fromServiceCentre: Buffer | undefined, now: number): RpAck {
  const tpdu =
    ifSubmitReport(fromServiceCentre, false) ?? encodeTpdu({ type: 'SMS-SUBMIT-REPORT', timestamp: smsTimestamp(now) });
  return { type: 'RP-ACK', direction: 'mt', reference, tpdu };
}

export function submitError(reference: number, cause: number, fromServiceCentre?: Buffer): RpError {
  return { type: 'RP-ERROR', direction: 'mt', reference, cause, tpdu: ifSubmitReport(fromServiceCentre, true) };
}

function ifSubmitReport(tpdu: Buffer | undefined, failed: boolean): Buffer | undefined {
  try {
    return tpdu && decodeTpdu(tpdu, 'mt', failed).type === 'SMS-SUBMIT-REPORT' ? tpdu : undefined;
  } catch {
    return undefined;
  }
}
