import type { JsonSchema } from '../../dsl/catalogue.ts';
import { packageVersion } from '../project/installation.ts';
import type { AdminRoute } from './route.ts';

const EDITOR_PAGE = /^\/($|assets\/)/;
const ERROR = { type: 'object', properties: { error: { type: 'string' } }, required: ['error'] };

export function openApiRoute(routes: readonly AdminRoute[]): AdminRoute {
  const route: AdminRoute = {
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'This description, in OpenAPI 3.1.',
    access: 'read',
    handle: () => describeApi([...routes, route]),
  };
  return route;
}

function describeApi(routes: readonly AdminRoute[]): object {
  const paths: Record<string, object> = {};
  for (const route of routes.filter(({ path }) => !EDITOR_PAGE.test(path))) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: describeOperation(route) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Signalbox admin API', version: packageVersion() },
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths,
  };
}

function describeOperation({ path, summary, access, body, query, params, response, failures }: AdminRoute): object {
  const json = (schema: JsonSchema) => ({ content: { 'application/json': { schema } } });
  const propertiesOf = (schema?: JsonSchema) => (schema?.properties ?? {}) as Record<string, JsonSchema>;
  const allFailures = {
    ...((body || query || params) && { 400: 'The request is not valid.' }),
    ...(access !== 'public' && { 401: 'The token is missing or wrong.' }),
    403: `The Host or Origin is not allowed${access === 'deploy' ? ', or the token may only read' : ''}.`,
    ...(body && { 413: 'The request is too large.' }),
    ...failures,
  };
  return {
    summary,
    security: access === 'public' ? [] : [{ token: [] }],
    parameters: [
      ...[...path.matchAll(/:(\w+)/g)].map(([, name = '']) => {
        return { name, in: 'path', required: true, schema: propertiesOf(params)[name] ?? { type: 'string' } };
      }),
      ...Object.entries(propertiesOf(query)).map(([name, schema]) => {
        return { name, in: 'query', required: ((query?.required ?? []) as string[]).includes(name), schema };
      }),
    ],
    ...(body && { requestBody: json(body) }),
    responses: {
      200: { description: 'Done.', ...(response && json(response)) },
      ...Object.fromEntries(
        Object.entries(allFailures).map(([status, description]) => [status, { description, ...json(ERROR) }]),
      ),
    },
  };
}
