import { type DeployResult, deploy, rollBack, UnknownRevisionError } from '../project/live/deploy.ts';
import type { Origin } from '../project/live/live-project.ts';
import { ForbiddenPathError } from '../project/live/write-changes.ts';
import { shownFiles, versionOf } from './project-routes.ts';
import { type AdminRequest, type AdminRoutes, type Caller, HttpError } from './route.ts';
import type { DeployRequest, DeployResponse, RefusedResponse, RollbackRequest, StaleResponse } from './wire.ts';
import { DEPLOY_REQUEST, DEPLOY_RESPONSE, ROLLBACK_REQUEST, VERSION_RESPONSE } from './wire-schemas.ts';

const STALE = { 409: 'The files on disk have changed since the base; the answer has `base`, `changed` and `files`.' };
const REFUSED = { 422: 'The revision has errors; the answer has `diagnostics`. The live revision stays.' };

export const deployRoutes: AdminRoutes = ({ live }) => [
  {
    method: 'POST',
    path: '/api/deploy',
    summary: 'Checks changes, writes them to the project folder and makes them live.',
    access: 'deploy',
    body: DEPLOY_REQUEST,
    response: DEPLOY_RESPONSE,
    failures: { ...STALE, ...REFUSED },
    handle: ({ body, caller }: AdminRequest<DeployRequest>) =>
      answer(deploy(live, body.base, body.changes, originOf(caller, body.message))),
  },
  {
    method: 'POST',
    path: '/api/rollback',
    summary: 'Deploys the scripts, settings and lists of an earlier revision.',
    access: 'deploy',
    body: ROLLBACK_REQUEST,
    response: DEPLOY_RESPONSE,
    failures: { 404: 'The history has no such revision.', ...STALE, ...REFUSED },
    handle: ({ body, caller }: AdminRequest<RollbackRequest>) =>
      answer(rollBack(live, body.to, body.base, originOf(caller, body.message))),
  },
  {
    method: 'POST',
    path: '/api/reload',
    summary: 'Loads the files on disk, as SIGHUP does.',
    access: 'deploy',
    response: VERSION_RESPONSE,
    failures: REFUSED,
    async handle({ caller }) {
      const errors = await live.reload(originOf(caller));
      if (errors) throw refusal(errors);
      return versionOf(live);
    },
  },
];

function originOf({ author, address }: Caller, message?: string): Origin {
  return { author, address, message };
}

async function answer(pending: Promise<DeployResult>): Promise<DeployResponse> {
  const result = await pending.catch((error) => {
    if (error instanceof ForbiddenPathError) throw new HttpError(400, error.message);
    throw error instanceof UnknownRevisionError ? new HttpError(404, error.message) : error;
  });
  const { revision, base, files } = result.snapshot;
  if (result.outcome === 'stale') {
    const details: Omit<StaleResponse, 'error'> = {
      base,
      changed: result.changed,
      ...shownFiles(files, result.snapshot),
    };
    throw new HttpError(409, "the gateway's files have changed since this was based on them", details);
  }
  if (result.outcome === 'refused') throw refusal(result.diagnostics);
  return { revision, base, changed: result.changed, diagnostics: result.diagnostics };
}

function refusal(diagnostics: RefusedResponse['diagnostics']): HttpError {
  return new HttpError(422, 'the revision has errors; the live one stays', { diagnostics });
}
