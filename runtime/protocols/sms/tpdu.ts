import type { SmsAddress } from './address.ts';
import type { SmsUserData } from './user-data.ts';

/** `mo`: from a phone. `mt`: to a phone. */
export type SmsDirection = 'mo' | 'mt';

export interface SmsPayload {
  readonly protocolId: number;
  readonly dataCoding: number;
  readonly userData: SmsUserData;
}

/** TS 23.040 §9.2.3.12. A relative period is its octet. */
export type SmsValidity = { readonly relative: number } | { readonly absolute: string } | { readonly enhanced: Buffer };

export interface SmsSubmit extends SmsPayload {
  readonly type: 'SMS-SUBMIT';
  readonly rejectDuplicates?: boolean;
  readonly replyPath?: boolean;
  readonly statusReport?: boolean;
  readonly reference: number;
  readonly recipient: SmsAddress;
  readonly validity?: SmsValidity | undefined;
}

export interface SmsDeliver extends SmsPayload {
  readonly type: 'SMS-DELIVER';
  readonly moreMessages?: boolean;
  readonly loopPrevention?: boolean;
  readonly replyPath?: boolean;
  readonly statusReport?: boolean;
  readonly sender: SmsAddress;
  readonly timestamp: string;
}

export interface SmsSubmitReport extends Partial<SmsPayload> {
  readonly type: 'SMS-SUBMIT-REPORT';
  /** Present in an RP-ERROR, and only there. */
  readonly failureCause?: number | undefined;
  readonly timestamp: string;
}

export interface SmsDeliverReport extends Partial<SmsPayload> {
  readonly type: 'SMS-DELIVER-REPORT';
  /** Present in an RP-ERROR, and only there. */
  readonly failureCause?: number | undefined;
}

export interface SmsStatusReport extends Partial<SmsPayload> {
  readonly type: 'SMS-STATUS-REPORT';
  readonly moreMessages?: boolean;
  readonly loopPrevention?: boolean;
  /** It reports on an SMS-COMMAND rather than an SMS-SUBMIT. */
  readonly forCommand?: boolean;
  readonly reference: number;
  readonly recipient: SmsAddress;
  readonly timestamp: string;
  readonly dischargeTime: string;
  readonly status: number;
}

export interface SmsCommand {
  readonly type: 'SMS-COMMAND';
  readonly statusReport?: boolean;
  readonly hasHeader?: boolean;
  readonly reference: number;
  readonly protocolId: number;
  readonly command: number;
  readonly messageNumber: number;
  readonly recipient: SmsAddress;
  readonly data: Buffer;
}

/** TS 23.040 §9.2.2. */
export type Tpdu = SmsSubmit | SmsDeliver | SmsSubmitReport | SmsDeliverReport | SmsStatusReport | SmsCommand;

/** The bits of the first octet. Some have one meaning in each direction. */
export const Flag = {
  noMoreMessages: 0x04,
  rejectDuplicates: 0x04,
  loopPrevention: 0x08,
  statusReport: 0x20,
  header: 0x40,
  replyPath: 0x80,
} as const;

/** TP-Validity-Period-Format, in its place in the first octet. */
export const ValidityFormat = { mask: 0x18, enhanced: 0x08, relative: 0x10, absolute: 0x18 } as const;

/** The bits of TP-Parameter-Indicator (TS 23.040 §9.2.3.27). */
export const Indicator = { protocolId: 0x01, dataCoding: 0x02, userData: 0x04, extension: 0x80 } as const;
