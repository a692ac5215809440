import { refusing } from '../admin/refusing.ts';
import { type AdminContext, type AdminRequest, type AdminRoute, HttpError } from '../admin/route.ts';
import { toPcap } from './pcap.ts';
import type { TraceRule } from './trace.ts';
import { traceToTest } from './trace-to-test.ts';
import { Tracer } from './tracer.ts';

const PCAP = 'application/vnd.tcpdump.pcap';
const NO_TRACE = { 404: 'There is no such trace.' };

const RULE = {
  type: 'object',
  properties: {
    number: { type: 'string', description: 'The calling or called number; with a `*` at its end, a prefix.' },
    plan: { type: 'string', description: 'A plan ID, or a selection key whose empty parts match anything.' },
    sample: { type: 'number', exclusiveMinimum: 0, maximum: 1, description: 'The share of sessions.' },
    withText: { type: 'boolean', description: 'Keeps message text.' },
    lifetimeSeconds: { type: 'number', exclusiveMinimum: 0, default: 3600, description: 'How long the rule lasts.' },
  },
  additionalProperties: false,
};

const only = (name: string, schema: object) => ({ type: 'object', properties: { [name]: schema } });
const TRACE_ID = only('id', { type: 'string', description: 'The start of a session ID, or `last`.' });

type AboutTrace<Query = unknown> = AdminRequest<unknown, Query, { id: string }>;

export function tracingRoutes({ gateway: { engine }, hasLab }: AdminContext): AdminRoute[] {
  const tracer = new Tracer(engine);
  if (hasLab) tracer.addRule({});
  const traceOf = (id: string) => {
    const trace = tracer.find(id);
    if (!trace) throw new HttpError(404, id === 'last' ? 'no session has been traced yet' : `there is no trace ${id}`);
    return trace;
  };
  return [
    {
      method: 'GET',
      path: '/api/tracing',
      summary: 'The rules that choose sessions for tracing.',
      access: 'read',
      handle: () => ({ rules: tracer.activeRules }),
    },
    {
      method: 'POST',
      path: '/api/tracing',
      summary: 'Trace the sessions that meet every condition given.',
      access: 'deploy',
      body: RULE,
      handle: ({ body: { lifetimeSeconds, ...rule } }: AdminRequest<TraceRule & { lifetimeSeconds: number }>) =>
        refusing(400, () => tracer.addRule(rule, lifetimeSeconds * 1000)),
    },
    {
      method: 'DELETE',
      path: '/api/tracing',
      summary: 'Remove every tracing rule.',
      access: 'deploy',
      handle: () => ({ removed: tracer.removeRules() }),
    },
    {
      method: 'DELETE',
      path: '/api/tracing/:id',
      summary: 'Remove one tracing rule.',
      access: 'deploy',
      params: only('id', { type: 'integer', description: "The rule's ID." }),
      handle: ({ params }: AdminRequest<unknown, unknown, { id: number }>) => ({
        removed: tracer.removeRules(params.id),
      }),
    },
    {
      method: 'GET',
      path: '/api/traces',
      summary: 'Summaries of the traces that are held.',
      access: 'read',
      query: {
        type: 'object',
        properties: {
          after: { type: 'integer', description: 'A `cursor`: only the sessions that have ended since.' },
          rule: { type: 'integer', description: 'Only the ended sessions that the rule with this ID chose.' },
        },
      },
      handle: ({ query }: AdminRequest<unknown, { after?: number; rule?: number }>) => tracer.list(query),
    },
    {
      method: 'GET',
      path: '/api/traces/:id',
      summary: 'What one session did, step by step.',
      access: 'read',
      params: TRACE_ID,
      failures: NO_TRACE,
      handle: ({ params }: AboutTrace) => traceOf(params.id),
    },
    {
      method: 'GET',
      path: '/api/traces/:id/pcap',
      summary: "A session's messages as a capture for Wireshark.",
      access: 'read',
      params: TRACE_ID,
      failures: NO_TRACE,
      handle({ params, reply }: AboutTrace) {
        const trace = traceOf(params.id);
        reply.type(PCAP).header('content-disposition', `attachment; filename="${trace.id}.pcap"`);
        return toPcap([trace]);
      },
    },
    {
      method: 'GET',
      path: '/api/traces/:id/test',
      summary: 'A script test that plays the session again.',
      access: 'read',
      params: TRACE_ID,
      query: only('keepNumbers', { type: 'boolean', description: "Leaves subscribers' numbers as they are." }),
      failures: { ...NO_TRACE, 409: 'The session has not ended, or cannot be played again.' },
      handle: ({ params, query }: AboutTrace<{ keepNumbers?: boolean }>) =>
        refusing(409, () => traceToTest(traceOf(params.id), engine.revision.program, query)),
    },
  ];
}
