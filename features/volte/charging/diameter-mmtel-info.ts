import { type Avps, ChargedCall, defineFeature, MMTelInformation } from 'signalbox';
import { CallIsWaiting, DiversionCount, DiversionReason, FlexibleAlertingMode, LastHeldTime } from '../calls/fields.ts';
import { RanIcb, RanOcb, RanOip, RanOir, RanTip, RanTir } from './fields.ts';
import { SERVED_USER, servedCall } from './served-call.ts';

/** MMTel-Service-Type and Service-Mode, of TS 32.299 section 7.2. */
const Service = { OIP: 0, OIR: 1, TIP: 2, TIR: 3, HOLD: 4, CB: 5, CDIV: 6, CW: 8, FA: 11 } as const;
const Mode = {
  UNCONDITIONAL: 0,
  BUSY: 1,
  NO_REPLY: 2,
  NOT_LOGGED_IN: 3,
  DEFLECTION: 4,
  NOT_REACHABLE: 5,
  ICB: 6,
  OCB: 7,
} as const;

export const DiameterMMTelInfo = defineFeature({
  name: 'DiameterMMTelInfo',
  summary: 'Tells charging whose call it is, and lists the supplementary services used so far as MMTel-Information.',
  reads: [
    ...SERVED_USER,
    RanOip,
    RanOir,
    RanTip,
    RanTir,
    RanIcb,
    RanOcb,
    CallIsWaiting,
    LastHeldTime,
    FlexibleAlertingMode,
    DiversionReason,
    DiversionCount,
  ],
  writes: [ChargedCall, MMTelInformation],
  run({ session, fields }) {
    const { callType } = servedCall(session, fields);
    const services: Avps[] = [];
    const add = (type: number, more?: Avps) => services.push({ 'MMTel-Service-Type': type, ...more });
    if (fields.RanOip) add(Service.OIP);
    if (fields.RanOir) add(Service.OIR);
    if (fields.RanTip) add(Service.TIP);
    if (fields.RanTir) add(Service.TIR);
    if (fields.LastHeldTime !== undefined) add(Service.HOLD);
    if (fields.RanIcb) add(Service.CB, { 'Service-Mode': Mode.ICB });
    if (fields.RanOcb) add(Service.CB, { 'Service-Mode': Mode.OCB });
    if (fields.DiversionReason) {
      add(Service.CDIV, {
        'Service-Mode': Mode[fields.DiversionReason],
        'Number-Of-Diversions': fields.DiversionCount,
        'Associated-Party-Address': fields.Subscriber,
      });
    }
    if (fields.CallIsWaiting) add(Service.CW);
    if ((fields.FlexibleAlertingMode ?? 'NONE') !== 'NONE') add(Service.FA);
    fields.MMTelInformation = {
      'Supplementary-Service': services,
      'Subscriber-Role': callType === 'MTC' ? 'TERMINATING' : 'ORIGINATING',
    };
  },
});
