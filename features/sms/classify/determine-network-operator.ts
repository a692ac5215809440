import { CannotStartError, defineFeature, isReachabilityNotification, isTcapEvent, pointsOf } from 'signalbox';

export const IPSMGWDetermineNetworkOperator = defineFeature({
  name: 'IPSMGWDetermineNetworkOperator',
  summary: "Sets the network in the session's selection key from the global title that a dialogue called.",
  points: pointsOf(['setup']),
  settings: {
    type: 'object',
    properties: {
      list: {
        type: 'string',
        format: 'list-name',
        description: "An address list of the gateway's global titles, with a column NetworkOperator.",
      },
      defaultNetworkOperator: {
        type: 'string',
        pattern: '^[^:]+$',
        description: 'The network when the list does not say. Without it, the key then names none.',
      },
    },
    additionalProperties: false,
  },
  counters: { CouldNotDetermineNetworkOperator: 'Neither the list nor the default gave a network.' },
  prepare: ({ settings, project }) => (settings.list ? project.list(settings.list) : undefined),
  run({ session, settings, prepared: listOf, counters }) {
    const { event } = session;
    if (!isTcapEvent(event) && !isReachabilityNotification(event)) {
      throw new CannotStartError('neither a dialogue nor a notification started the session');
    }
    const title = isTcapEvent(event) ? event.leg.localAddress.digits : undefined;
    const columns = Object.entries((title && listOf?.(session)?.match(title)?.columns) || {});
    const listed = columns.find(([name]) => /^network[ _-]?operator$/i.test(name))?.[1];
    const operator = listed || settings.defaultNetworkOperator;
    if (operator) session.setKey('network', operator);
    else counters.CouldNotDetermineNetworkOperator.increment();
  },
});
