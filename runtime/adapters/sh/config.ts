import type { Infer } from '../../api/settings.ts';
import type { ConfigProblem } from '../../gateway/subsystem.ts';
import { isLoopback, parseEndpoint } from '../../host/endpoint.ts';

const HTTP_URL = { type: 'string', pattern: '^https?://' } as const;

export const SH_CACHE_SCHEMA = {
  type: 'object',
  description: 'An Sh cache: a service that speaks Diameter Sh to the HSS, and HTTP to the gateway.',
  properties: {
    url: { ...HTTP_URL, description: 'Where the cache serves its API.' },
    token: { type: 'string', pattern: '^[!-~]+$', description: 'A bearer token to send with each request.' },
    timeoutMs: { type: 'integer', minimum: 1, default: 2000, description: 'How long the cache may take to answer.' },
    notifications: {
      type: 'object',
      description: 'How the cache tells the gateway that a phone is reachable. Without it, nothing can subscribe.',
      properties: {
        listen: { type: 'string', description: 'The `host:port` on which the gateway takes notifications.' },
        url: { ...HTTP_URL, description: 'The base URL by which the cache reaches that listener, if not its address.' },
        token: {
          type: 'string',
          pattern: '^[!-~]+$',
          description: 'The bearer token that a notification must carry. It is required off loopback.',
        },
        expirySeconds: { type: 'integer', minimum: 1, default: 3600, description: 'How long a subscription lasts.' },
      },
      required: ['listen'],
      additionalProperties: false,
    },
  },
  required: ['url'],
  additionalProperties: false,
} as const;

export type ShCacheConfig = Infer<typeof SH_CACHE_SCHEMA>;

export function shCacheProblems({ url, notifications }: ShCacheConfig): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const report = (message: string, ...path: string[]) => problems.push({ path, message });
  const checkUrl = (text: string | undefined, ...path: string[]) => {
    if (text === undefined || (URL.canParse(text) && !/[?#@]/.test(text))) return;
    report('this must be a URL without a user, a query or a fragment', ...path);
  };
  checkUrl(url, 'url');
  if (!notifications) return problems;
  checkUrl(notifications.url, 'notifications', 'url');
  const address = parseEndpoint(notifications.listen)?.address;
  if (address === undefined) report(`"${notifications.listen}" is not host:port`, 'notifications', 'listen');
  else if (!isLoopback(address) && notifications.token === undefined) {
    report('a listener off loopback needs a `token`', 'notifications', 'listen');
  } else if ((address === '0.0.0.0' || address === '::') && notifications.url === undefined) {
    report(`the cache cannot send to ${address}: give a \`url\``, 'notifications', 'listen');
  }
  return problems;
}
