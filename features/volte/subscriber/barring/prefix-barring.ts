import type { AddressList, Infer } from 'signalbox';
import { normalizedNumberOf } from '../../numbers.ts';
import type { Home } from '../../settings.ts';

const TREATMENTS = [
  'OperatorAllow',
  'OperatorBar',
  'OSBType1',
  'OSBType2',
  'OSBType3',
  'OSBType4',
  'PremiumRateInformation',
  'PremiumRateEntertainment',
] as const;
export type Treatment = (typeof TREATMENTS)[number];

export const CLASSIFICATION = {
  type: 'object',
  properties: {
    treatment: { enum: TREATMENTS, description: 'What is done with a call of this class.' },
    minLength: { type: 'integer', minimum: 0, description: 'The fewest digits that the number may have.' },
    maxLength: { type: 'integer', minimum: 0, description: 'The most digits that it may have.' },
    international: {
      type: 'boolean',
      default: false,
      description: 'Whether the class is of numbers abroad, rather than at home.',
    },
    announcementId: {
      type: 'integer',
      minimum: 0,
      description: "Played instead of the feature's own announcement; 0 for none.",
    },
  },
  required: ['treatment'],
  additionalProperties: false,
} as const;

export type Classification = Infer<typeof CLASSIFICATION>;

export interface Classes {
  /** The first class that fits, for each treatment. */
  readonly byTreatment: ReadonlyMap<Treatment, Classification>;
  readonly hasConflict: boolean;
  /** Names in the list that the settings lack. */
  readonly unknown: readonly string[];
}

/** A number of the home country is looked up without its country code or national prefix. */
export function classify(
  uri: string,
  list: AddressList | undefined,
  known: Readonly<Record<string, Classification>>,
  home: Home,
): Classes {
  const number = (list && normalizedNumberOf(uri, home)) ?? '';
  const homePrefix = `+${home.countryCode}`;
  const isInternational = number.startsWith('+') && !number.startsWith(homePrefix);
  const digits = number.startsWith('+') ? number.slice(isInternational ? 1 : homePrefix.length) : number;
  const names = (digits && list?.match(digits)?.columns.classifications?.match(/[^\s,;]+/g)) || [];
  const fitting = names
    .flatMap((name) => (Object.hasOwn(known, name) && known[name]) || [])
    .filter(
      ({ international, minLength = 0, maxLength = Infinity }) =>
        international === isInternational && digits.length >= minLength && digits.length <= maxLength,
    );
  const byTreatment = new Map(fitting.toReversed().map((each) => [each.treatment, each]));
  return {
    byTreatment,
    hasConflict: byTreatment.size < fitting.length,
    unknown: names.filter((name) => !Object.hasOwn(known, name)),
  };
}
