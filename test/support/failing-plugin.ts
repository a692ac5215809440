/** A plugin with one feature, `Fails`, which passes every check and throws when it runs. */
export const FAILING_PLUGIN = `
import { defineFeature, pointsOf } from 'signalbox';

export const Fails = defineFeature({
  name: 'Fails',
  summary: 'Throws.',
  points: pointsOf(['setup'], ['SipTransaction']),
  run() {
    throw new Error('as it was told to');
  },
});
`;

export const FAILING_SCRIPT = 'plan "::::" {\n    at SipTransaction_SubscriberCheck { runcritical Fails }\n}\n';
