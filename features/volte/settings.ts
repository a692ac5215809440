import { defineSettings, type SharedSettings } from 'signalbox';

export const DIGITS = { type: 'string', pattern: '^\\d+$' } as const;

/** For the schema of a setting that names an announcement. */
export const ANNOUNCEMENT_ID = { type: 'integer', minimum: 0, default: 0 } as const;

export const HomeNetwork = defineSettings({
  name: 'HomeNetwork',
  summary: "The operator's own network and numbering plan, which the VoLTE features share.",
  schema: {
    type: 'object',
    properties: {
      countryCode: {
        type: 'string',
        pattern: '^[1-9]\\d{0,2}$',
        description: 'The E.164 country code. Without it, a number in national format equals no international one.',
      },
      nationalPrefix: {
        type: 'string',
        pattern: '^\\d*$',
        default: '0',
        description: 'What is dialled before a national number. Empty where nothing is.',
      },
      internationalPrefix: { ...DIGITS, default: '00', description: 'What is dialled before a country code.' },
      minNormalizableLength: {
        type: 'integer',
        minimum: 1,
        default: 7,
        description: 'A number of fewer digits is a short code, and is compared as it was dialled.',
      },
      isoCountry: { type: 'string', pattern: '^[A-Z]{2}$', description: 'The ISO 3166 code of the home country.' },
      plmnIds: {
        type: 'array',
        items: { type: 'string', pattern: '^\\d{5,6}$' },
        default: [],
        description: 'The MCC and MNC of each home network.',
      },
      roamingByIsoCountry: {
        type: 'boolean',
        default: false,
        description: 'A network with a foreign MCC is not abroad if that MCC belongs to `isoCountry`.',
      },
      networkIds: {
        type: 'array',
        items: { type: 'string' },
        default: [],
        description: 'The values of P-Visited-Network-ID that mean the home network.',
      },
      emergencyNumbers: {
        type: 'array',
        items: DIGITS,
        default: ['112', '911'],
        description: 'Calls to these, and to any `urn:service:sos`, are emergency calls and are never barred.',
      },
      defaultServices: {
        type: 'string',
        default: '<simservs/>',
        description:
          'A simservs document. Each of its services applies to a subscriber whose own data lacks that service.',
      },
      timeZone: {
        type: 'string',
        default: 'UTC',
        description: "The IANA zone, such as `Europe/London`, of times in a rule's validity that name none.",
      },
    },
    additionalProperties: false,
  },
});

export type Home = typeof HomeNetwork extends SharedSettings<infer Values> ? Values : never;
