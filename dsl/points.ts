export const PHASES = ['before', 'at', 'after'] as const;
export type Phase = (typeof PHASES)[number];

export const CHARGING_STEPS = [
  'CreditAllocatedPostCC',
  'CreditLimitReachedPostCC',
  'ControlNotRequiredPostCC',
  'OCSFailurePostCC',
  'ChargingReauth',
  'ChargingAbort',
] as const;
export type ChargingStep = (typeof CHARGING_STEPS)[number];

const CHECKS = ['NetworkCheck', 'SessionCheck', 'SubscriberCheck'] as const;
const CALL = {
  setup: ['SessionAccept', 'SessionStart', ...CHECKS],
  request: 'PartyRequest',
  response: 'PartyResponse',
} as const;
const TRANSACTION = { setup: ['Accept', 'Start', ...CHECKS], request: 'Request', response: 'Response' } as const;

const FAMILY_STEPS = {
  SipAccess: CALL,
  SipMidSession: { ...CALL, setup: [] },
  SipTransaction: TRANSACTION,
  Subscription: TRANSACTION,
  SipRegistration: TRANSACTION,
  SipThirdPartyAccess: CALL,
  DirectAccess: CALL,
} as const;

const COMMON_POINTS = {
  instructionFailure: 'SipInstructionExecutionFailure',
  legEnd: 'SipLegEnd',
  end: 'SipEndSession',
} as const;

export type Family = keyof typeof FAMILY_STEPS;
export const FAMILIES = Object.keys(FAMILY_STEPS) as readonly Family[];

type StepOf<Steps extends (typeof FAMILY_STEPS)[Family]> =
  Steps['setup'][number] | Steps['request'] | Steps['response'] | 'ServiceTimer' | ChargingStep;

export type PointName =
  | { [F in Family]: `${F}_${StepOf<(typeof FAMILY_STEPS)[F]>}` }[Family]
  | (typeof COMMON_POINTS)[keyof typeof COMMON_POINTS];

/** What brings a session to a point, whichever family it is in. */
export type PointRole = 'setup' | 'request' | 'response' | 'timer' | 'charging' | keyof typeof COMMON_POINTS;

export interface Point {
  readonly name: PointName;
  /** Its position in `POINTS`. */
  readonly index: number;
  /** Unset for the points that every session shares. */
  readonly family: Family | undefined;
  readonly role: PointRole;
}

/** A kind of event; each family has its own points for it. */
export type Trigger = Exclude<PointRole, 'charging'> | ChargingStep;

const points: Point[] = [];

function addPoint(name: string, family: Family | undefined, role: PointRole): Point {
  const point = { name: name as PointName, index: points.length, family, role };
  points.push(point);
  return point;
}

function addFamily(family: Family) {
  const steps = FAMILY_STEPS[family];
  const add = (step: string, role: PointRole) => addPoint(`${family}_${step}`, family, role);
  return {
    setup: steps.setup.map((step) => add(step, 'setup')),
    request: [add(steps.request, 'request')],
    response: [add(steps.response, 'response')],
    timer: [add('ServiceTimer', 'timer')],
    ...Object.fromEntries(CHARGING_STEPS.map((step) => [step, [add(step, 'charging')]])),
  };
}

const ownPoints = FAMILIES.map(addFamily);
const commonPoints = Object.fromEntries(
  Object.entries(COMMON_POINTS).map(([role, name]) => [role, [addPoint(name, undefined, role as PointRole)]]),
);

export const POINTS: readonly Point[] = points;

export type FamilyPoints = Readonly<Record<Trigger, readonly Point[]>>;

/** The points that an event passes, in order. */
export const POINTS_BY_FAMILY = Object.fromEntries(
  FAMILIES.map((family, index) => [family, { ...ownPoints[index], ...commonPoints } as unknown as FamilyPoints]),
) as Readonly<Record<Family, FamilyPoints>>;

/** The points with any of `roles` in any of `families`. Points that every session shares count as in each family. */
export function pointsOf(roles: readonly PointRole[], families: readonly Family[] = FAMILIES): PointName[] {
  return POINTS.filter(({ role, family }) => roles.includes(role) && (!family || families.includes(family))).map(
    (point) => point.name,
  );
}
