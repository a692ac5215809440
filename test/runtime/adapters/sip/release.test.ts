import { defineFeature } from 'signalbox';
import { test } from 'vitest';
import { sipWorld } from '../../../support/sip-gateway.ts';

test.each([
  [603, 603],
  [200, 480],
  [9999, 480],
  [486.5, 480],
])('ending a session with the status %s answers %s', async (status, sent) => {
  const End = defineFeature({ name: 'End', summary: 'Ends it.', run: ({ session }) => session.end({ status }) });
  const script = 'plan "::::" { at SipTransaction_SubscriberCheck { run End } }';
  const { caller } = await sipWorld({ script, plugin: { End } });
  await caller.send(caller.request('MESSAGE'));
  caller.got(`${sent} MESSAGE`);
});
