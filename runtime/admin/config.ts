import type { Infer } from '../api/settings.ts';
import type { ConfigProblem } from '../gateway/subsystem.ts';
import { isLoopback, parseEndpoint } from '../host/endpoint.ts';

const TOKEN = { type: 'string', pattern: '^[!-~]+$' } as const;

export const ADMIN_SCHEMA = {
  type: 'object',
  description: 'The listener for the editor, health checks, metrics and the API.',
  properties: {
    listen: { type: 'string', default: '127.0.0.1:8080', description: 'The address and port.' },
    token: {
      ...TOKEN,
      description: 'A bearer token that may do everything. Off loopback, this or `tokens` is required.',
    },
    tokens: {
      type: 'array',
      description: 'Bearer tokens for particular people and tools.',
      items: {
        type: 'object',
        properties: {
          name: {
            type: 'string',
            minLength: 1,
            description: 'Who holds it, as the history and the audit log will say.',
          },
          token: { ...TOKEN, description: 'The secret.' },
          access: {
            type: 'string',
            enum: ['read', 'deploy'],
            default: 'read',
            description: '`read` changes nothing; `deploy` may also deploy, roll back and reload.',
          },
        },
        required: ['name', 'token'],
        additionalProperties: false,
      },
      default: [],
    },
    allowedHosts: {
      type: 'array',
      items: { type: 'string', minLength: 1 },
      default: [],
      description: 'The DNS names under which clients reach the listener, directly or through a proxy.',
    },
    tls: {
      type: 'object',
      description: 'Serves HTTPS instead of HTTP.',
      properties: {
        certificateFile: { type: 'string', description: 'The certificate chain, in PEM.' },
        keyFile: { type: 'string', description: 'The private key, in PEM.' },
      },
      required: ['certificateFile', 'keyFile'],
      additionalProperties: false,
    },
  },
  additionalProperties: false,
} as const;

export type AdminConfig = Infer<typeof ADMIN_SCHEMA>;

export function adminProblems({ listen, token, tokens }: AdminConfig): ConfigProblem[] {
  const endpoint = parseEndpoint(listen);
  if (!endpoint)
    return [{ path: ['listen'], message: `"${listen}" is not an address and port, such as 127.0.0.1:8080` }];
  if (!isLoopback(endpoint.address) && !token && tokens.length === 0) {
    return [{ path: ['listen'], message: 'off loopback, the admin listener needs a token; set admin.token' }];
  }
  const secrets = [token, ...tokens.map((named) => named.token)];
  return tokens.flatMap((named, index) =>
    secrets.indexOf(named.token) <= index
      ? [{ path: ['tokens', index, 'token'], message: 'this token is given twice' }]
      : [],
  );
}
