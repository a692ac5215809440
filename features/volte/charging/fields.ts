import { defineField } from 'signalbox';

export const ChargeMode = defineField({
  name: 'ChargeMode',
  type: 'enum',
  values: ['RO', 'CAP', 'OFFLINE', 'DEFAULT'],
  summary: "How the call is charged, by the `oc-charge-mode` parameter of the gateway's Route.",
});

export const WriteCdrOnSDPChange = defineField({
  name: 'WriteCdrOnSDPChange',
  type: 'boolean',
  summary: "The call's media have changed, and an interim record of that is still to be written.",
});

const ran = <const Name extends string>(name: Name, service: string) =>
  defineField({ name, type: 'boolean', summary: `${service} was used in the call.` });

export const RanOip = ran('RanOip', 'Originating identity presentation');
export const RanOir = ran('RanOir', 'Originating identity restriction');
export const RanTip = ran('RanTip', 'Terminating identity presentation');
export const RanTir = ran('RanTir', 'Terminating identity restriction');
export const RanIcb = ran('RanIcb', 'Incoming barring');
export const RanOcb = ran('RanOcb', 'Outgoing barring');
