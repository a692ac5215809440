import { defineField, defineObjectField } from 'signalbox';
import type { MccMnc } from './mcc-mnc.ts';

export const PaniMccsMncs = defineObjectField<readonly MccMnc[]>()({
  name: 'PaniMccsMncs',
  summary: "The networks of the subscriber's cell, from P-Access-Network-Info or Cellular-Network-Info.",
});

export const PvniMccMnc = defineObjectField<MccMnc>()({
  name: 'PvniMccMnc',
  summary: 'The visited network, from P-Visited-Network-ID.',
});

export const ImsiMccMnc = defineObjectField<MccMnc>()({
  name: 'ImsiMccMnc',
  summary: "The subscriber's home network, from the IMSI.",
});

export const IsoCountryCode = defineField({
  name: 'IsoCountryCode',
  type: 'string',
  summary: 'The country that the subscriber is in, as two capital letters.',
});
