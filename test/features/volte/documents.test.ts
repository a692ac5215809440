import { expect, test } from 'vitest';
import { readOperatorBarring } from '../../../features/volte/subscriber/data/read-operator-barring.ts';
import { readServices } from '../../../features/volte/subscriber/data/read-services.ts';

const ROOT =
  '<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy">';
const PLAIN = `${ROOT}<incoming-communication-barring active="true"><cp:ruleset><cp:rule id="zoë"><cp:conditions><media>video</media></cp:conditions><cp:actions><allow>false</allow></cp:actions></cp:rule></cp:ruleset></incoming-communication-barring></simservs>`;
const inShData = (content) =>
  `<Sh-Data><RepositoryData><ServiceData>${content}</ServiceData></RepositoryData></Sh-Data>`;
const utf16 = (text) => Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${text}`, 'utf16le');
const servicesIn = (elements, authorized = true) =>
  readServices(`<MMTelServices>${elements}</MMTelServices>`, authorized);

test.each(
  Object.entries({
    'as it is': PLAIN,
    'with other prefixes': PLAIN.replace(/<(\/?)(?!cp:|\/)/g, '<$1ss:')
      .replace('xmlns=', 'xmlns:ss=')
      .replace(/\bcp\b/g, 'ns2'),
    'with a byte order mark': Buffer.from(`\ufeff${PLAIN}`),
    'in UTF-16LE': utf16(PLAIN),
    'in UTF-16BE': utf16(PLAIN).swap16(),
    'in Latin-1': Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${PLAIN}`, 'latin1'),
    'with white space and comments': `\r\n${PLAIN.replaceAll('>', '>\r\n\t<!-- note --> ')}`,
    'with other spellings of booleans': PLAIN.replace('"true"', '" 1 "').replace('>false<', '>FALSE<'),
    'with extensions': PLAIN.replace(
      /<cp:ruleset>|<cp:actions>|<\/simservs>/g,
      (tag) => `<x:extra xmlns:x="urn:example" a="b"/>${tag}`,
    ).replace('</allow>', '</allow><log/>'),
    'in an Sh-Data': inShData(PLAIN),
    'as CDATA in an Sh-Data': inShData(`<![CDATA[${PLAIN}]]>`),
  }),
)('a document reads the same %s', (_name, xml) => {
  const rules = [{ id: 'zoë', conditions: [{ kind: 'media', value: 'video' }], allow: false }];
  expect(readServices(xml, true)).toEqual({
    services: { icb: { active: true, operatorAuthorized: true, rules } },
    faults: [],
  });
});

test('a DTD is refused', () => {
  expect(() => readServices(`<!DOCTYPE simservs [<!ENTITY a "b">]>${PLAIN}`, true)).toThrow(
    /line 1.*a DTD is not accepted/,
  );
});

test.each(['<Sh-Data/>', inShData('')])('%s holds no services', (xml) => {
  expect(readServices(xml, true)).toEqual({ services: {}, faults: [] });
});

test('a service that cannot be read is named, and the others are kept', () => {
  const { services, faults } = readServices(
    PLAIN.replace('</simservs>', '<communication-waiting active="perhaps"/></simservs>'),
    true,
  );
  expect(Object.keys(services)).toEqual(['icb']);
  expect(faults).toEqual(['communication-waiting: active is "perhaps", which is neither true nor false']);
});

test("the operator's part gives modes, overrides and authorization", () => {
  const { services } = servicesIn(
    `<complete-originating-identity-presentation>
       <operator-originating-identity-presentation authorized="true"><restriction-override>override-active</restriction-override></operator-originating-identity-presentation>
     </complete-originating-identity-presentation>
     <complete-originating-identity-restriction>
       <originating-identity-presentation-restriction active="false"/>
       <operator-originating-identity-presentation-restriction><mode>permanent</mode></operator-originating-identity-presentation-restriction>
     </complete-originating-identity-restriction>
     <terminating-identity-presentation-restriction/>`,
    false,
  );
  expect(services).toEqual({
    oip: { active: true, operatorAuthorized: true, override: true },
    oir: { active: false, operatorAuthorized: false, mode: 'permanent', restrictedByDefault: true },
    tir: { active: true, operatorAuthorized: false, mode: 'temporary', restrictedByDefault: true },
  });
});

test.each([
  ['true', 'true', true],
  ['true', undefined, true],
  [undefined, 'true', true],
  ['false', 'true', false],
  ['true', 'false', false],
  [undefined, undefined, false],
])('flexible alerting that is authorized %s, for a group that is %s, is in force: %s', (service, group, expected) => {
  const element = (name, value) => `<${name}${value ? ` authorized="${value}"` : ''}/>`;
  const { services } = servicesIn(
    element('operator-flexible-alerting', service) + element('operator-flexible-alerting-group', group),
  );
  expect(services.flexibleAlerting?.operatorAuthorized).toBe(expected);
});

test('an unknown category of operator barring is an error, not an open door', () => {
  const xml =
    '<OdbForImsOrientedServices><OdbForImsMultimediaTelephonyServices><OutgoingBarring>7</OutgoingBarring></OdbForImsMultimediaTelephonyServices></OdbForImsOrientedServices>';
  expect(() => readOperatorBarring(Buffer.from(xml))).toThrow('OutgoingBarring is "7", which is not one of 0, 1, 2, 3');
});
