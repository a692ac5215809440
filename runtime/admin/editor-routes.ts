import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { FastifyReply } from 'fastify';
import { packagePath } from '../project/installation.ts';
import { type AdminRequest, type AdminRoutes, HttpError } from './route.ts';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2',
};

/** Monaco lays out its text with inline styles, and draws its squiggles from data: URLs. */
const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; worker-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self' data:; font-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** A worker has the policy of its own script. Ajv compiles schemas to code there, with no page or network in reach. */
const WORKER_POLICY = "default-src 'none'; script-src 'unsafe-eval'";

const ASSET = {
  type: 'object',
  properties: { name: { type: 'string', pattern: '^\\w[\\w.-]*$', description: "The file's name." } },
};

export const editorRoutes: AdminRoutes = () => [
  {
    method: 'GET',
    path: '/',
    summary: 'The editor.',
    access: 'public',
    handle: ({ reply }) => send('index.html', reply.header('content-security-policy', PAGE_POLICY)),
  },
  {
    method: 'GET',
    path: '/assets/:name',
    summary: "The editor's scripts, styles and fonts.",
    access: 'public',
    params: ASSET,
    async handle({ params: { name }, reply }: AdminRequest<unknown, unknown, { name: string }>) {
      const content = await send(`assets/${name}`, reply);
      if (name.startsWith('language-worker')) reply.header('content-security-policy', WORKER_POLICY);
      // The name holds a hash of the content.
      reply.header('cache-control', 'max-age=31536000, immutable');
      return content;
    },
  },
];

async function send(path: string, reply: FastifyReply): Promise<Buffer> {
  const content = await readFile(packagePath('dist', 'editor', path)).catch(() => {
    throw new HttpError(404, `the editor has no ${path}; in a checkout, "npm run build" builds it`);
  });
  reply.type(TYPES[extname(path)] ?? 'application/octet-stream');
  return content;
}
