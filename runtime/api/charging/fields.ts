import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import { defineField, defineObjectField } from '../field.ts';
import type { ChargeableCall } from './chargeable-call.ts';

export const ChargedCall = defineObjectField<ChargeableCall>()({
  name: 'ChargedCall',
  summary: 'The SIP request that charging and records describe. It outlives its leg.',
});

export const MMTelInformation = defineObjectField<Avps>()({
  name: 'MMTelInformation',
  summary: 'The content of the MMTel-Information AVP: the supplementary services that the call has used.',
});

export const MonitorCallOnly = defineField({
  name: 'MonitorCallOnly',
  type: 'boolean',
  summary: 'The call is not charged online.',
});

export const LatestOcsAnswer = defineObjectField<DiameterMessage>()({
  name: 'LatestOcsAnswer',
  summary: 'The last Credit-Control-Answer that the session has handled.',
});

export const ChargingResult = defineField({
  name: 'ChargingResult',
  type: 'number',
  summary: "The Result-Code of the charging server's last answer, or 3002 if none came.",
});
