export const REPORT_LEG = 'deliveryReport';

/** The key under which a delivery waits for the report that names its Call-ID in In-Reply-To. */
export function keyOfCallId(callId: string): string {
  return `sms-report ${callId}`;
}

/** The same for an older phone, which sends no In-Reply-To. */
export function keyOfReference(msisdn: string, reference: number): string {
  return `sms-reference ${msisdn} ${reference}`;
}
