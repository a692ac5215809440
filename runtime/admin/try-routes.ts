import { kindOf } from '../../dsl/text/file-kinds.ts';
import type { TryRequest } from './editor-wire.ts';
import { type AdminRequest, type AdminRoutes, HttpError } from './route.ts';
import { runTrial } from './trial.ts';
import { DEPLOY_REQUEST } from './wire-schemas.ts';

const MAX_WAITING = 4;

const TRY_REQUEST = {
  type: 'object',
  properties: {
    changes: DEPLOY_REQUEST.properties.changes,
    file: { type: 'string', description: 'Only the tests of this file.' },
    filter: { type: 'string', description: 'Only the tests whose name holds this text.' },
    message: {
      type: 'object',
      description: "One call or text to send among the lab's peers, instead of running the tests.",
      properties: {
        kind: {
          enum: ['call', 'text'],
          description: 'A text is an SMS over IP if the gateway has SS7, else a MESSAGE.',
        },
        from: { type: 'string', minLength: 1, description: "The sender's number." },
        to: { type: 'string', minLength: 1, description: 'A number or a URI.' },
        text: { type: 'string', default: '', description: 'What a text says.' },
        headers: { type: 'object', additionalProperties: { type: 'string' }, description: 'SIP headers, by name.' },
      },
      required: ['kind', 'from', 'to'],
      additionalProperties: false,
    },
  },
  required: ['changes'],
  additionalProperties: false,
};

export const tryRoutes: AdminRoutes = ({ live: { directory } }) => {
  // One run at a time, so that drafts never take more than one core.
  let queue: Promise<unknown> = Promise.resolve();
  let waiting = 0;

  async function handle({ body: request, reply }: AdminRequest<TryRequest>): Promise<string> {
    const stray = Object.keys(request.changes).find((path) => !kindOf(path));
    if (stray !== undefined) throw new HttpError(400, `${stray} is not a script, settings, a list or a test`);
    if (waiting >= MAX_WAITING) throw new HttpError(429, 'other drafts are being tried; try again shortly');
    const cancel = new AbortController();
    reply.raw.once('close', () => cancel.abort());
    waiting++;
    const turn = queue.then(() => runTrial({ directory, request }, cancel.signal)).finally(() => waiting--);
    queue = turn.catch(() => {});
    const outcome = await turn;
    if ('stopped' in outcome) throw new HttpError(422, outcome.stopped);
    if ('diagnostics' in outcome) throw new HttpError(422, 'the draft has errors', outcome);
    reply.type('application/json');
    return outcome.json;
  }

  return [
    {
      method: 'POST',
      path: '/api/try',
      summary:
        'Run script tests, or one message, against unsaved changes, apart from live traffic. Nothing is written.',
      access: 'deploy',
      body: TRY_REQUEST,
      failures: {
        422: 'The draft has errors, or the run passed its limit of time or memory.',
        429: 'Too many runs are waiting.',
      },
      handle,
    },
  ];
};
