import { definePredicate, isTcapEvent } from 'signalbox';

export const DeliveryAbandoned = definePredicate({
  name: 'Delivery.abandoned',
  summary: 'The service centre has just ended or aborted the dialogue that started the session.',
  test: ({ event }) =>
    isTcapEvent(event) && event.leg.direction === 'incoming' && (event.type === 'end' || event.type === 'abort'),
});
