import { defineFeature, isReachabilityNotification, isTcapEvent, pointsOf } from 'signalbox';

export const IPSMGWDetermineSessionType = defineFeature({
  name: 'IPSMGWDetermineSessionType',
  summary: 'Sets the session type: `map` for a TCAP dialogue, `Sh_PNR` for a reachability notification.',
  points: pointsOf(['setup']),
  counters: {
    ReceivedTcap: 'A TCAP message started the session.',
    ReceivedPnr: 'A reachability notification did.',
    ReceivedUnknownTrigger: 'Something else did.',
  },
  run({ session, counters }) {
    if (isTcapEvent(session.event)) {
      session.setKey('sessionType', 'map');
      counters.ReceivedTcap.increment();
    } else if (isReachabilityNotification(session.event)) {
      session.setKey('sessionType', 'Sh_PNR');
      counters.ReceivedPnr.increment();
    } else {
      counters.ReceivedUnknownTrigger.increment();
    }
  },
});
