import { defineFeature } from 'signalbox';
import { test } from 'vitest';
import { sipWorld } from '../../support/sip-gateway.ts';

test.each([
  ['null', null],
  ['a symbol', Symbol('odd')],
  ['an object without a prototype', Object.create(null)],
  ['an error whose message is a symbol', Object.assign(new Error(), { message: Symbol('odd') })],
])('a feature that rejects with %s fails like any other', async (_name, thrown) => {
  const Odd = defineFeature({ name: 'Odd', summary: 'Rejects.', run: () => Promise.reject(thrown) });
  const script = 'plan "::::" { at SipTransaction_Start { runcritical Odd } }';
  const { caller } = await sipWorld({ script, plugin: { Odd } });
  await caller.send(caller.request('MESSAGE'));
  caller.got('500 MESSAGE');
});
