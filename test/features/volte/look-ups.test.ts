import { openProject } from 'signalbox/testing';
import { expect, test } from 'vitest';
import { traceToTest } from '../../../runtime/tracing/trace-to-test.ts';
import { expectAllPassed, runYaml } from '../../support/script-tests.ts';

test('IMSIDLookup gives the correlation MSISDN only of a single device', async () => {
  const plan =
    'plan "::::" { at SipAccess_SessionCheck { run DetermineCallType run IMSIDLookup run SipReject status 486 } }';
  const tests = `
tests:
  - name: $registered
    cases:
      - { registered: true, fields: { IsLoggedIn: true, CMSISDN: "447700900002" } }
      - { registered: [{}, {}], fields: { IsLoggedIn: true, HasCMSISDN: false } }
      - { registered: false, fields: { IsLoggedIn: false } }
    subscribers: { +447700900002: { registered: $registered } }
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - expect: { fields: $fields }`;
  expectAllPassed(await runYaml(tests, { 'main.featurescript': plan }));
});

test('a traced call is saved as a test in which the HSS gives the same document', async () => {
  const files = {
    'main.featurescript':
      'plan "::::" { at SipAccess_SessionCheck { run DetermineCallType run SubscriberDataLookupFromHSS run MMTelICB } }',
  };
  const simservs =
    '<incoming-communication-barring><cp:ruleset><cp:rule><cp:conditions><cp:identity><cp:one id="tel:+447700900123"/></cp:identity></cp:conditions></cp:rule></cp:ruleset></incoming-communication-barring>';
  const scenario = {
    peers: { alice: { number: '+447700900123' }, hss: {} },
    subscribers: { '+447700900456': { simservs } },
  };
  // The script has no conditions or lists by which numbers would have to be kept apart.
  const program = { sites: [], scopeFor: () => ({ lists: [] }) };
  let saved = '';
  await (await openProject({ files })).simulate(scenario, async ({ step, traces }) => {
    await step('alice sends INVITE', { to: '+447700900456' });
    await step('alice receives 603');
    saved = traceToTest(traces()[0], program).text;
  });
  expect(saved).toContain('callingParty receives 603');
  expect(saved).not.toMatch(/900123|900456/);
  expectAllPassed(await (await openProject({ files: { ...files, 'saved.test.yaml': saved } })).runTests());
});
