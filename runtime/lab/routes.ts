import { refusing } from '../admin/refusing.ts';
import type { AdminRequest, AdminRoute } from '../admin/route.ts';
import type { Lab } from './lab.ts';
import type { Data } from './peer.ts';

const PEER = { type: 'object', properties: { name: { type: 'string', description: "The peer's name." } } };

type AboutPeer<Body = unknown> = AdminRequest<Body, unknown, { name: string }>;

/** An action answers with the cursor from before it, so that the caller can read all that follows from it. */
export function labRoutes(lab: Lab): AdminRoute[] {
  const act = async (action: () => void | Promise<void>) => {
    const { cursor } = lab;
    await refusing(400, action);
    return { cursor };
  };
  return [
    {
      method: 'GET',
      path: '/api/lab',
      summary: 'The simulated peers.',
      access: 'read',
      handle: () => ({ peers: lab.statuses, cursor: lab.cursor }),
    },
    {
      method: 'GET',
      path: '/api/lab/messages',
      summary: 'What the simulated peers have sent and received.',
      access: 'read',
      query: { type: 'object', properties: { after: { type: 'integer', default: 0, description: 'A `cursor`.' } } },
      handle: ({ query }: AdminRequest<unknown, { after: number }>) => ({
        messages: lab.messagesAfter(query.after),
        cursor: lab.cursor,
      }),
    },
    {
      method: 'POST',
      path: '/api/lab/peers/:name/send',
      summary: 'Have a simulated peer send a message.',
      access: 'deploy',
      params: PEER,
      body: {
        type: 'object',
        properties: {
          name: { type: 'string', description: 'The message, such as `INVITE`, `200` or `text`.' },
          details: { type: 'object', default: {}, description: 'As in the `sends` step of a script test.' },
        },
        required: ['name'],
        additionalProperties: false,
      },
      handle: ({ params, body }: AboutPeer<{ name: string; details: Data }>) =>
        act(() => lab.send(params.name, body.name, body.details)),
    },
    {
      method: 'POST',
      path: '/api/lab/peers/:name/hang-up',
      summary: 'Have a simulated peer end what it has open.',
      access: 'deploy',
      params: PEER,
      handle: ({ params }: AboutPeer) => act(() => lab.hangUp(params.name)),
    },
    {
      method: 'PATCH',
      path: '/api/lab/peers/:name',
      summary: 'Change how a simulated peer behaves.',
      access: 'deploy',
      params: PEER,
      body: { type: 'object', description: 'As in the `becomes` step of a script test.' },
      handle: ({ params, body }: AboutPeer<Data>) => act(() => lab.change(params.name, body)),
    },
  ];
}
