import { SipRequest } from 'signalbox';
import { expect, test } from 'vitest';
import { matchingRules } from '../../../features/volte/rules.ts';
import { reachByCountry, reachByPrefix } from '../../../features/volte/subscriber/location/reach.ts';
import { roamingStatusOf } from '../../../features/volte/subscriber/location/whereabouts.ts';

const home = { plmnIds: ['23499'], isoCountry: 'GB', networkIds: ['IMS.example.com'], timeZone: 'Europe/London' };

test.each([
  ['GB', 'GB', false, false],
  ['GB', 'FR', true, false],
  ['FR', 'FR', false, false],
  ['FR', 'GB', true, false],
  ['FR', 'DE', true, true],
])(
  'by ISO codes, a British user in %s who calls %s: international %s, beyond home %s',
  (visited, destination, international, exHomeCountry) => {
    expect(reachByCountry('GB', visited, destination)).toEqual({ international, exHomeCountry });
  },
);

test.each([
  [{ mccs: '234 235' }, '235', false, false],
  [{ mccs: '234', home: 'yes' }, '208', true, false],
  [{ mccs: '234', visited: 'TRUE' }, undefined, false, false],
  [{ visited: 'no' }, '208', true, true],
  [undefined, '208', true, true],
])(
  'by the row %o, for a user in %s: international %s, beyond home %s',
  (columns, mcc, international, exHomeCountry) => {
    expect(reachByPrefix(columns && { address: '44', columns }, mcc)).toEqual({ international, exHomeCountry });
  },
);

test.each([
  [{ network: { mcc: '234', mnc: '99' } }, false, 'NOT_ROAMING'],
  [{ network: { mcc: '234', mnc: '98' } }, false, 'NATIONAL'],
  [{ network: { mcc: '235', mnc: '98' }, country: 'GB' }, false, 'INTERNATIONAL'],
  [{ network: { mcc: '235', mnc: '98' }, country: 'GB' }, true, 'NATIONAL'],
  [{ network: { mcc: '208', mnc: '01' }, country: 'FR' }, true, 'INTERNATIONAL'],
  [{ country: 'GB' }, false, 'NOT_ROAMING'],
  [{ country: 'FR' }, false, 'INTERNATIONAL'],
  [{ visitedNetworkId: 'ims.example.com' }, false, 'NOT_ROAMING'],
  [{ visitedNetworkId: 'ims.example.org' }, false, 'INTERNATIONAL'],
  [{}, false, 'UNKNOWN'],
])('%o, with roamingByIsoCountry %s, is %s', (place, roamingByIsoCountry, status) => {
  expect(roamingStatusOf(place, { ...home, roamingByIsoCountry })).toBe(status);
});

test.each([
  ['2030-07-01T08:30:00Z', 1],
  ['2030-07-01T09:30:00Z', 0],
])('at %s, %i rules hold that run from nine to ten by the home clock', (now, count) => {
  const at = (time) => ({ ms: Date.parse(`2030-07-01T${time}Z`), isLocal: true });
  const rule = { conditions: [{ kind: 'validity', periods: [{ from: at('09:00'), until: at('10:00') }] }] };
  expect(
    matchingRules([rule], { request: new SipRequest('INVITE', 'tel:1'), now: Date.parse(now), home }),
  ).toHaveLength(count);
});
