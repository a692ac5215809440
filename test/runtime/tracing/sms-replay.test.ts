import { readFileSync } from 'node:fs';
import { openProject } from 'signalbox/testing';
import { expect, test } from 'vitest';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { traceToTest } from '../../../runtime/tracing/trace-to-test.ts';
import { expectAllPassed } from '../../support/script-tests.ts';

const { files, compiled } = await loadProject('scripts/sms-gateway');
const program = compiled.link({ feature: () => () => 0, predicate: () => () => false });
const project = await openProject('scripts/sms-gateway');
const sources = Object.fromEntries(Object.entries(files).filter(([path]) => !path.endsWith('.test.yaml')));
const gatewayFile = readFileSync('scripts/sms-gateway/signalbox.yaml', 'utf8');

const TEXT = { to: '+447700900456', text: 'Meet at noon' };
const SUBMIT = ['alice sends text', TEXT];
const DELIVER = ['smsc sends text', { ...TEXT, from: '+447700900123' }];

test.each([
  ['a submission', {}, SUBMIT],
  ['a submission that is refused', { smsc: { on: { moForwardSM: 'systemFailure' } } }, SUBMIT],
  ['a submission to a silent centre', { smsc: { on: { moForwardSM: 'silence' } } }, SUBMIT],
  ['a delivery', {}, DELIVER],
  ['a delivery to a full phone', { bob: { memoryFull: true } }, DELIVER],
  [
    'a delivery that falls back',
    { bob: { switchedOff: true }, msc: { on: { mtForwardSM: { after: '2s' } } } },
    DELIVER,
  ],
  [
    'a delivery without a report',
    { bob: { report: 'none' }, msc: { on: { mtForwardSM: 'absentSubscriberSM' } } },
    DELIVER,
  ],
  ['routing by an old HLR', { hlr: { version: 2 } }, DELIVER],
  ['routing of an unknown number', { hlr: { on: { sendRoutingInfoForSM: 'unknownSubscriber' } } }, DELIVER],
  ['a registration', {}, ['alice sends register']],
])('%s is played again from its traces', async (_name, { bob, ...others }, first) => {
  const phones = { alice: { number: '+447700900123' }, bob: { number: '+447700900456', ...bob } };
  const peers = { ...phones, hlr: {}, smsc: {}, msc: {}, shCache: {}, ocs: {}, ...others };
  const saved = [];
  await project.simulate({ peers, subscribers: { 447700900456: { registered: true } } }, async ({ step, traces }) => {
    await step(...first);
    await step('wait 10m');
    // A delivery report is part of the delivery that it is handed over to.
    for (const trace of traces().filter(({ key }) => !key.includes('MTFSM_DR')))
      saved.push(traceToTest(trace, program).text);
  });
  expect(saved.join()).not.toMatch(/noon|900123|900456/);
  const tests = Object.fromEntries(saved.map((text, index) => [`${index}.test.yaml`, text]));
  expectAllPassed(
    await (await openProject({ files: { ...sources, ...tests, 'signalbox.yaml': gatewayFile } })).runTests(),
  );
});
