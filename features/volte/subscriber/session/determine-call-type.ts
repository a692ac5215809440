import {
  addressUri,
  CalledNumber,
  CannotStartError,
  canonicalPublicId,
  defineFeature,
  type IsupNumber,
  isSipRequest,
  parseSipAddress,
  pointsOf,
  type SipEvent,
  type SipRequest,
  type TcapArgumentOf,
  tcapInvokeOf,
  telephoneNumberOf,
  type ValueOf,
} from 'signalbox';
import { CallType, IsLoggedIn, Subscriber } from '../../fields.ts';
import { isEmergencyTarget, normalizedNumberOf } from '../../numbers.ts';
import { type Home, HomeNetwork } from '../../settings.ts';

interface Served {
  readonly type: ValueOf<typeof CallType>;
  readonly user: string;
  readonly target: string;
  readonly registration?: string | undefined;
}

const INTERNATIONAL_NUMBER = 4;
const NATIONAL_NUMBER = 3;

export const DetermineCallType = defineFeature({
  name: 'DetermineCallType',
  summary:
    "Finds the served user and their side of the call, from P-Served-User and the gateway's Route, or from a CAP InitialDP.",
  points: pointsOf(['setup'], ['SipAccess', 'SipTransaction', 'Subscription', 'DirectAccess']),
  shared: { home: HomeNetwork },
  reads: [CalledNumber],
  writes: [CallType, Subscriber, IsLoggedIn],
  counters: {
    MobileOriginating: 'The served user is calling.',
    MobileTerminating: 'The served user is being called.',
    MobileForwarded: 'The served user has diverted the call.',
    EmergencyCall: 'The call is to an emergency service.',
  },
  run({ session: { event }, fields, shared: { home }, counters }) {
    const trigger = tcapInvokeOf(event, 'initialDP')?.argument;
    const served = isSipRequest(event)
      ? servedBySip(event)
      : trigger && servedByCap(trigger, `tel:${fields.CalledNumber}`, home);
    if (!served) throw new CannotStartError('the session began with neither a SIP request nor an InitialDP');
    const type = isEmergencyTarget(served.target, home) ? 'EmergencyCall' : served.type;
    fields.CallType = type;
    fields.Subscriber = publicIdOf(served.user, home);
    if (served.registration) fields.IsLoggedIn = served.registration === 'reg';
    counters[type].increment();
  },
});

/** RFC 5502, RFC 8498 and TS 24.229 §5.7.1.3A. */
function servedBySip({ message, leg }: SipEvent<SipRequest>): Served {
  const header = parseSipAddress(message.first('P-Served-User') ?? '');
  const parameter = (name: string) => header?.parameters.get(name)?.toLowerCase();
  const sessionCase = parameter('sescase') ?? (leg.ownRoute?.parameters.has('orig') ? 'orig' : 'term');
  const known = { target: message.uri, registration: parameter('regstate') };
  const isDiverted = header?.parameters.has('orig-cdiv') || sessionCase === 'orig-cdiv';
  if (!isDiverted && sessionCase !== 'orig')
    return { type: 'MobileTerminating', user: header?.uri ?? message.uri, ...known };
  const user = header?.uri ?? addressUri(message.first('P-Asserted-Identity') ?? '') ?? message.fromUri;
  return { type: isDiverted ? 'MobileForwarded' : 'MobileOriginating', user, ...known };
}

function servedByCap(trigger: TcapArgumentOf<'initialDP'>, target: string, home: Home): Served {
  const served = (type: Served['type'], number: IsupNumber | undefined) => {
    const prefix = { [INTERNATIONAL_NUMBER]: '+', [NATIONAL_NUMBER]: home.nationalPrefix }[number?.nature ?? 0] ?? '';
    return { type, user: `tel:${prefix}${number?.digits ?? ''}`, target };
  };
  if (trigger.eventTypeBcsm === 'termAttemptAuthorized') return served('MobileTerminating', trigger.calledPartyNumber);
  if (trigger.redirectingPartyId) return served('MobileForwarded', trigger.redirectingPartyId);
  return served('MobileOriginating', trigger.callingPartyNumber);
}

/** No store knows a number in national format. */
function publicIdOf(uri: string, home: Home): string {
  const number = normalizedNumberOf(uri, home);
  return number === telephoneNumberOf(uri) ? (canonicalPublicId(uri) ?? uri) : `tel:${number}`;
}
