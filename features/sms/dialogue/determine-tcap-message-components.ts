import { defineFeature, defineField, isTcapEvent } from 'signalbox';

export const TcapMessageComponents = defineField({
  name: 'TcapMessageComponents',
  type: 'enum',
  values: ['SINGLE_COMPONENT_TYPE', 'MULTIPLE_COMPONENT_TYPES'],
  summary: 'Whether the TCAP message holds both an answer and an invoke, as a route with InformServiceCentre does.',
});

export const DetermineTcapMessageComponents = defineFeature({
  name: 'DetermineTcapMessageComponents',
  summary: 'Finds whether a TCAP message holds components of one type or of several.',
  writes: [TcapMessageComponents],
  run({ session: { event }, fields }) {
    if (!isTcapEvent(event)) return;
    const isMixed = event.components.some(({ type }) => type !== event.components[0]?.type);
    fields.TcapMessageComponents = isMixed ? 'MULTIPLE_COMPONENT_TYPES' : 'SINGLE_COMPONENT_TYPE';
  },
});
