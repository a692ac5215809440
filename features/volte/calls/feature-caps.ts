import {
  defineFeature,
  defineObjectField,
  formatSipParameters,
  isSipLeg,
  parseParameterised,
  pointsOf,
  type SipMessage,
} from 'signalbox';

export interface LegFeatureCaps {
  /** Indicators as they are written, such as `+g.3gpp.srvcc` or `+g.3gpp.atcf="<tel:+447700900000>"`. */
  readonly add?: readonly string[] | undefined;
  /** Names of indicators. */
  readonly strip?: readonly string[] | undefined;
  /** Nothing is added for now, not even what the settings ask for. */
  readonly suppressed?: boolean | undefined;
}

export const FeatureCapsManager = defineObjectField<Readonly<Record<string, LegFeatureCaps>>>()({
  name: 'FeatureCapsManager',
  summary: 'By leg name: the Feature-Caps values to add to, and strip from, what is sent on that leg.',
});

const changes = (description: string) =>
  ({
    type: 'object',
    description,
    properties: {
      add: {
        type: 'array',
        items: { type: 'string', pattern: '^\\+[\\w.!%-]+(=".*")?$' },
        description: 'Indicators to add, such as `+g.3gpp.srvcc`.',
      },
      strip: {
        type: 'array',
        items: { type: 'string', pattern: '^\\+' },
        description: 'Names of indicators to take out.',
      },
    },
    additionalProperties: false,
  }) as const;

const processed = new WeakSet<SipMessage>();

export const FeatureCapsManagement = defineFeature({
  name: 'FeatureCapsManagement',
  summary:
    'Adds values to, and strips values from, the Feature-Caps of outgoing INVITEs and their responses (RFC 6809).',
  points: pointsOf(['setup', 'request', 'response', 'timer', 'charging', 'instructionFailure', 'end']),
  settings: {
    type: 'object',
    properties: {
      towardsCaller: changes("For what is sent on the caller's leg."),
      towardsCalled: changes('For what is sent on the legs that carry the call onwards.'),
    },
    additionalProperties: false,
  },
  reads: [FeatureCapsManager],
  counters: {
    StrippedValuesFromMessage: 'Values were taken out of a message.',
    AddedValuesToMessage: 'Values were added to a message.',
  },
  run({ session, fields, settings, counters }) {
    if (!fields.FeatureCapsManager && !settings.towardsCaller && !settings.towardsCalled) return;
    for (const leg of session.legs.filter(isSipLeg)) {
      const own = fields.FeatureCapsManager?.[leg.name];
      const configured =
        leg.direction === 'incoming' ? settings.towardsCaller : leg.initialRequest.origin && settings.towardsCalled;
      const stripped = [...(own?.strip ?? []), ...(configured?.strip ?? [])];
      const added = own?.suppressed ? [] : [...(own?.add ?? []), ...(configured?.add ?? [])];
      for (const message of leg.queue) {
        // RFC 6809 §4.3.2: of the responses, only 18x and 2xx carry the header.
        if (message.method !== 'INVITE' || (!message.isRequest && message.status >= 300) || processed.has(message))
          continue;
        processed.add(message);
        if (strip(message, stripped)) counters.StrippedValuesFromMessage.increment();
        if (added.length === 0) continue;
        // §4.2.1: the nearest entity's value comes first.
        message.prepend('Feature-Caps', `*;${added.join(';')}`);
        counters.AddedValuesToMessage.increment();
      }
    }
  },
});

function strip(message: SipMessage, names: readonly string[]): boolean {
  let isChanged = false;
  const kept = message.list('Feature-Caps').flatMap((value) => {
    const indicators = new Map(parseParameterised(value).parameters);
    if (names.filter((name) => indicators.delete(name.toLowerCase())).length === 0) return value;
    isChanged = true;
    return indicators.size > 0 ? `*${formatSipParameters(indicators)}` : [];
  });
  if (isChanged) message.set('Feature-Caps', kept);
  return isChanged;
}
