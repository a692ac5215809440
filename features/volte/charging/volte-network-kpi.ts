import { ChargedCall, defineFeature, isSipResponse, parseSipParameters, type SipMessage, unquote } from 'signalbox';
import { type Home, HomeNetwork } from '../settings.ts';
import { SERVED_USER, servedCall } from './served-call.ts';

const DELAYS = [
  '0to500ms',
  '501to1000ms',
  '1001to1500ms',
  '1501to2000ms',
  '2001to2500ms',
  '2501to3000ms',
  'Over3000ms',
];
const DELAY_STEP_MS = 500;

const COUNTERS: Record<string, string> = Object.fromEntries(
  Object.entries({ Orig: 'Originating', Term: 'Terminating' }).flatMap(([side, calls]) => [
    ...Object.entries({ OnNet: 'within the home network', Unknown: 'not known to be within it' }).flatMap(
      ([network, where]) => [
        [`kPIMmtel${side}${network}Attempts`, `${calls} calls ${where}.`],
        [`kPIMmtel${side}${network}Success`, 'Those of them whose final status counts as a success.'],
      ],
    ),
    ...DELAYS.map((delay) => [
      `postDialDelayMMTel${side}${delay}`,
      `${calls} calls that rang, or were answered, in this time.`,
    ]),
  ]),
);

export const VolteNetworkKPI = defineFeature({
  name: 'VolteNetworkKPI',
  summary:
    "Counts call attempts, successes and post-dial delay, by side and network. It watches the INVITE's responses, and counts at the end.",
  settings: {
    type: 'object',
    properties: {
      successResponseCodes: {
        type: 'array',
        items: { type: 'integer', minimum: 200, maximum: 699 },
        default: [200, 486, 487, 404, 603],
        description: 'The final statuses with which the network has done its job.',
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  reads: SERVED_USER,
  writes: [ChargedCall],
  counters: COUNTERS,
  state: () => ({
    ringingAt: undefined as number | undefined,
    terminatingIoi: undefined as string | undefined,
    hasDomain: false,
  }),
  run({ session, fields, settings, shared: { home }, state, counters }) {
    const { event } = session;
    if (isSipResponse(event, 'INVITE')) {
      if (event.message.status === 180) state.ringingAt ??= session.now();
      state.terminatingIoi ??= operatorOf(event.message, 'term-ioi');
      state.hasDomain ||= event.message.has('OC-Terminating-Domain');
    }
    if (session.point.role !== 'end') return;

    const { leg, callType } = servedCall(session, fields);
    const side = callType === 'MTC' ? 'Term' : 'Orig';
    const operators = [
      operatorOf(leg.initialRequest, 'orig-ioi'),
      state.terminatingIoi ?? operatorOf(leg.initialRequest, 'term-ioi'),
    ];
    const isOnNet =
      (side === 'Orig' && state.hasDomain) ||
      operators.every((operator) => operator !== undefined && isHome(operator, home));
    const prefix = `kPIMmtel${side}${isOnNet ? 'OnNet' : 'Unknown'}`;
    counters[`${prefix}Attempts`]?.increment();
    if (settings.successResponseCodes.includes(leg.finalStatus ?? 0)) counters[`${prefix}Success`]?.increment();
    const reachedAt = state.ringingAt ?? leg.answeredAt;
    if (reachedAt === undefined) return;
    const step = Math.max(0, Math.ceil((reachedAt - session.startedAt) / DELAY_STEP_MS) - 1);
    counters[`postDialDelayMMTel${side}${DELAYS[step] ?? DELAYS.at(-1)}`]?.increment();
  },
});

function operatorOf(message: SipMessage, name: string): string | undefined {
  const value = parseSipParameters(`;${message.get('P-Charging-Vector') ?? ''}`).get(name);
  return value === undefined
    ? undefined
    : unquote(value)
        .replace(/^Type ?\d ?/i, '')
        .toLowerCase();
}

/** An operator is named by a domain: one of the home network's own, or that of TS 23.003 section 13.2. */
function isHome(operator: string, { plmnIds, networkIds }: Home): boolean {
  return (
    networkIds.some((id) => id.toLowerCase() === operator) ||
    plmnIds.some((id) => operator.includes(`mnc${id.slice(3).padStart(3, '0')}.mcc${id.slice(0, 3)}`))
  );
}
