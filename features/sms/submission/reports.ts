import { decodeTpdu, encodeTpdu, type RpAck, type RpError, smsTimestamp } from 'signalbox';

let latest: { readonly second: number; readonly tpdu: Buffer } | undefined;

/** A phone sends the message again unless its RP-ACK has an SMS-SUBMIT-REPORT, which MAP before version 3 lacks. */
export function submitAck(reference: number, fromServiceCentre: Buffer | undefined, now: number): RpAck {
  const tpdu = ifSubmitReport(fromServiceCentre, false) ?? ownReport(now);
  return { type: 'RP-ACK', direction: 'mt', reference, tpdu };
}

export function submitError(reference: number, cause: number, fromServiceCentre?: Buffer): RpError {
  return { type: 'RP-ERROR', direction: 'mt', reference, cause, tpdu: ifSubmitReport(fromServiceCentre, true) };
}

/** It holds only the time, so all submissions of one second share it. */
function ownReport(now: number): Buffer {
  const second = Math.floor(now / 1000);
  if (latest?.second !== second) {
    latest = { second, tpdu: encodeTpdu({ type: 'SMS-SUBMIT-REPORT', timestamp: smsTimestamp(now) }) };
  }
  return latest.tpdu;
}

function ifSubmitReport(tpdu: Buffer | undefined, failed: boolean): Buffer | undefined {
  try {
    return tpdu && decodeTpdu(tpdu, 'mt', failed).type === 'SMS-SUBMIT-REPORT' ? tpdu : undefined;
  } catch {
    return undefined;
  }
}
