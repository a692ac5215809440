import type { HttpRequest, HttpResponse } from '../../host/network.ts';
import { DURATION, inTurn, Turns } from '../behaviour.ts';
import { type Data, definePeerKind } from '../peer.ts';

const ANSWER = {
  type: 'object',
  properties: {
    status: { type: 'integer', minimum: 200, maximum: 599, description: 'The status; 200 if left out.' },
    json: { description: 'A body to send as JSON.' },
    body: { type: 'string', description: 'A body to send as it is.' },
    contentType: { type: 'string', description: 'The type of `body`.' },
    after: { ...DURATION, description: 'How long it takes.' },
    silence: { type: 'boolean', description: 'Never answers.' },
  },
  additionalProperties: false,
} as const;

export const HttpService = definePeerKind({
  name: 'http',
  summary: 'An HTTP service that a feature asks.',
  schema: {
    type: 'object',
    properties: {
      address: {
        type: 'string',
        pattern: '^(https?://)?[\\w.-]+(:\\d{1,5})?(/.*)?$',
        description: "The `host` or `host:port` in the feature's URL, or that URL.",
      },
      answer: inTurn(ANSWER, 'What it answers.'),
    },
    required: ['address'],
    additionalProperties: false,
  },
  sends: {},
  receives: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD'],
  async start(context) {
    const turns = new Turns();
    const handle = (request: HttpRequest) =>
      new Promise<HttpResponse>((resolve) => {
        const data = describe(request);
        context.received(request.method, data, `${request.method} ${data.path}`);
        const {
          status = 200,
          json,
          body = '',
          contentType = 'text/plain',
          after,
          silence,
        } = turns.next(context.config.answer ?? {});
        if (silence) return;
        context.after(after, () => {
          context.sent(String(status));
          resolve({
            status,
            headers: { 'content-type': json === undefined ? contentType : 'application/json' },
            body: Buffer.from(json === undefined ? body : JSON.stringify(json)),
          });
        });
      });
    const { address } = context.config;
    const url = new URL(address.includes('://') ? address : `http://${address}`);
    const ports = url.port ? [Number(url.port)] : [80, 443];
    const listeners = await Promise.all(
      ports.map((port) => context.host.network.serveHttp({ address: url.hostname, port }, handle)),
    );
    return { stop: async () => void (await Promise.all(listeners.map((listener) => listener.close()))) };
  },
  fromTrace(messages, draft) {
    const byHost = new Map<string, Data[]>();
    messages.forEach((request, index) => {
      if (request.protocol !== 'http' || request.direction !== 'out') return;
      const { method, url } = request.detail as HttpRequest;
      const { host, pathname } = new URL(url);
      if (request.party !== host) return;
      const next = messages.slice(index + 1).find(({ protocol, party }) => protocol === 'http' && party === host);
      const response = next?.direction === 'in' ? next : undefined;
      byHost.set(host, [...(byHost.get(host) ?? []), response ? { ...(response.detail as Data) } : { silence: true }]);
      const name = `http-${host.replace(/\W+/g, '-')}`;
      draft.peer(name, { kind: 'http', address: host, answer: byHost.get(host) });
      draft.receives(request, name, method, { path: pathname });
    });
  },
});

function describe({ url, headers, body }: HttpRequest): Data {
  const { pathname: path, searchParams } = new URL(url);
  const text = body?.toString() || undefined;
  return { url, path, query: Object.fromEntries(searchParams), headers, body: text, json: parseJson(text) };
}

function parseJson(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
