import { expect, test } from 'vitest';
import { sipWorld } from '../../support/sip-gateway.ts';

test('the features that time a call may also run at its end, where they do nothing', async () => {
  const script = 'plan "::::" { after SipEndSession { runcritical SessionRefresh runcritical MaxCallDuration } }';
  const { connect, engine } = await sipWorld({ script });
  await (await connect()).hangUp();
  const counted = (feature) => Object.entries(engine.counters.get(feature)).filter(([, { value }]) => value > 0);
  for (const feature of ['SessionRefresh', 'MaxCallDuration']) {
    expect(counted(feature)).toEqual([['Started', { value: 1 }]]);
  }
});
