import { defineSettings, type ValueOf } from 'signalbox';
import type { ChargeMode } from '../../charging/fields.ts';
import type { CallType } from '../../fields.ts';
import { DIGITS } from '../../settings.ts';

export const CapChargingConfig = defineSettings({
  name: 'CapChargingConfig',
  summary: 'What an IM-SSF is told about a call that it charges over CAP.',
  schema: {
    type: 'object',
    properties: {
      chargingGtFormat: {
        type: 'string',
        pattern: '^(\\d|\\{(iso|mcc|mnc)\\})+$',
        description:
          "The global title that stands for the served user's location: digits, with `{iso}`, `{mcc}` and `{mnc}`.",
      },
      unknownLocationChargingGt: { ...DIGITS, description: 'The global title for a location that is not known.' },
      onlyChargeTerminatingCallsIfInternationalRoaming: {
        type: 'boolean',
        default: false,
        description: 'A terminating call is charged only when the served user is abroad.',
      },
    },
    additionalProperties: false,
  },
});

interface ChargedFields {
  readonly CallType: ValueOf<typeof CallType>;
  readonly ChargeMode: ValueOf<typeof ChargeMode> | undefined;
  readonly RoamingIndicator: boolean | undefined;
}

export function isChargedByCap(
  fields: ChargedFields,
  config: { readonly onlyChargeTerminatingCallsIfInternationalRoaming: boolean },
): boolean {
  const isFree =
    fields.CallType === 'MobileTerminating' &&
    config.onlyChargeTerminatingCallsIfInternationalRoaming &&
    !fields.RoamingIndicator;
  return fields.ChargeMode === 'CAP' && fields.CallType !== 'EmergencyCall' && !isFree;
}
