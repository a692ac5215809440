import {
  CALLED_PARTY,
  CALLING_PARTY,
  CalledNumber,
  CannotStartError,
  defineFeature,
  parseSipUri,
  pointsOf,
  type Session,
  Sip,
  type SipService,
  sipLeg,
} from 'signalbox';

export const SipRoute = defineFeature({
  name: 'SipRoute',
  summary:
    'Chooses where the initial request goes. At a failure response, it sends the request again by the new route instead of relaying the failure, unless that route has failed too.',
  points: pointsOf(['setup', 'response']),
  parameters: {
    type: 'object',
    properties: {
      to: {
        type: 'string',
        pattern: '^sips?:([^\\s<>"@]+@)?(\\[[0-9A-Fa-f:.]+\\]|[\\w.-]+)(:\\d{1,5})?(;[^\\s<>"]*)?$',
        description: 'A SIP URI such as sip:carrier.example:5060, as the next hop.',
      },
      list: {
        type: 'string',
        format: 'list-name',
        description: 'A list that gives the next hop for `CalledNumber` in its column `route`. It comes before `to`.',
      },
      uri: {
        type: 'string',
        format: 'template',
        description: "A new Request-URI; `{Field}` stands for a field's value.",
      },
      proxy: {
        type: 'boolean',
        default: false,
        description:
          'Passes the request on as a proxy, without Record-Route: the session ends with the final response.',
      },
    },
    minProperties: 1,
    additionalProperties: false,
  },
  reads: [CalledNumber],
  services: { sip: Sip },
  state: () => ({ failedRoutes: new Set<string>() }),
  counters: {
    Routed: 'A next hop was chosen.',
    NoRoute: 'The list had no row for the number.',
    Retried: 'The request was sent again.',
  },
  prepare: ({ parameters: { list, uri }, project }) => ({
    routes: list === undefined ? undefined : project.list(list),
    requestUri: uri === undefined ? undefined : project.template(uri, escapeForUri),
  }),
  run(context) {
    const { session, parameters, prepared, fields, counters, warn } = context;
    if (session.ending) return;
    const row = prepared.routes?.(session)?.match(fields.CalledNumber ?? '');
    const nextHop = row ? (row.columns.route ?? '') : parameters.to;
    if (prepared.routes && nextHop === undefined) {
      counters.NoRoute.increment();
      return warn(`the list "${parameters.list}" has no route for the number`);
    }
    if (row && !parseSipUri(nextHop ?? '')?.host) {
      throw new Error(`the row ${row.address} of the list "${parameters.list}" has no SIP URI in its column "route"`);
    }
    const uri = prepared.requestUri?.(session);
    if (uri !== undefined && !parseSipUri(uri)) throw new Error(`"${uri}" is not a URI`);

    let callee = sipLeg(session, CALLED_PARTY);
    if (callee?.state !== 'initial') {
      const { failedRoutes } = context.state;
      const failedUri = callee?.initialRequest.uri;
      failedRoutes.add(`${callee?.nextHop} ${failedUri}`);
      if (failedRoutes.has(`${nextHop} ${uri ?? failedUri}`)) return warn('this route has failed already');
      callee = retry(session, context.services.sip);
      counters.Retried.increment();
    }
    if (nextHop !== undefined) {
      callee.nextHop = nextHop;
      counters.Routed.increment();
    }
    if (uri !== undefined) callee.initialRequest.uri = uri;
    if (parameters.proxy) sipLeg(session, CALLING_PARTY)?.proxy();
  },
});

/** Puts a new leg in the place of the one that failed, with the request as the scripts had changed it. */
function retry(session: Session, sip: SipService) {
  const [caller, failed] = [sipLeg(session, CALLING_PARTY), sipLeg(session, CALLED_PARTY)];
  if (caller?.state !== 'early' || failed?.state !== 'terminated') {
    throw new CannotStartError('the request is neither waiting to be sent nor has it just failed');
  }
  caller.queue.length = 0;
  failed.name = 'failedParty';
  const request = failed.initialRequest.copy().set('Max-Forwards', caller.initialRequest.getAll('Max-Forwards'));
  const callee = sip.createLeg(CALLED_PARTY, request);
  caller.link(callee);
  return callee;
}

function escapeForUri(value: string): string {
  return encodeURIComponent(value).replaceAll('%2B', '+');
}
