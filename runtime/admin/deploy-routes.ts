import {
  type DeployResult,
  deploy,
  deployCanary,
  NeedlessCanaryError,
  promote,
  rollBack,
  UnknownRevisionError,
} from '../project/live/deploy.ts';
import type { Origin } from '../project/live/live-project.ts';
import { StoreUnavailableError } from '../project/live/sharing.ts';
import { ForbiddenPathError } from '../project/live/write-changes.ts';
import { PROMOTE_REQUEST } from './cluster-schemas.ts';
import type { CanaryPolicy, PromoteRequest } from './cluster-wire.ts';
import { shownFiles, versionOf } from './project-routes.ts';
import { type AdminRequest, type AdminRoutes, type Caller, HttpError } from './route.ts';
import type { DeployRequest, DeployResponse, RefusedResponse, RollbackRequest, StaleResponse } from './wire.ts';
import { DEPLOY_REQUEST, DEPLOY_RESPONSE, ROLLBACK_REQUEST, VERSION_RESPONSE } from './wire-schemas.ts';

const STALE = { 409: 'The files on disk have changed since the base; the answer has `base`, `changed` and `files`.' };
const REFUSED = { 422: 'The revision has errors; the answer has `diagnostics`. The live revision stays.' };
const UNCONFIRMED = { 503: "The cluster's store did not confirm the change; `/api/status` shows whether it was made." };

export const deployRoutes: AdminRoutes = ({ live }) => [
  {
    method: 'POST',
    path: '/api/deploy',
    summary: 'Checks changes, writes them to the project folder and makes them live; or starts them as a canary.',
    access: 'deploy',
    body: DEPLOY_REQUEST,
    response: DEPLOY_RESPONSE,
    failures: { ...STALE, ...REFUSED, ...UNCONFIRMED },
    handle({
      body: { base, changes, canary, message },
      caller,
    }: AdminRequest<DeployRequest & { canary?: CanaryPolicy }>) {
      const origin = originOf(caller, message);
      if (!canary) return answer(deploy(live, base, changes, origin));
      if (!canary.percent && canary.numbers.length === 0)
        throw new HttpError(400, 'a canary needs a percent above 0, or numbers');
      return answer(deployCanary(live, base, changes, canary, origin));
    },
  },
  {
    method: 'POST',
    path: '/api/promote',
    summary: 'Deploys the canary to everyone.',
    access: 'deploy',
    body: PROMOTE_REQUEST,
    response: DEPLOY_RESPONSE,
    failures: { 404: 'No such canary is running.', ...STALE, ...UNCONFIRMED },
    handle: ({ body, caller }: AdminRequest<PromoteRequest>) =>
      answer(promote(live, body.revision, originOf(caller, body.message))),
  },
  {
    method: 'POST',
    path: '/api/rollback',
    summary: 'Withdraws the canary, or else deploys the scripts, settings and lists of an earlier revision.',
    access: 'deploy',
    body: ROLLBACK_REQUEST,
    response: DEPLOY_RESPONSE,
    failures: { 404: 'The history has no such revision.', ...STALE, ...REFUSED, ...UNCONFIRMED },
    handle: ({ body, caller }: AdminRequest<RollbackRequest>) =>
      answer(rollBack(live, body.to, body.base, originOf(caller, body.message))),
  },
  {
    method: 'POST',
    path: '/api/reload',
    summary: 'Loads the files on disk, as SIGHUP does.',
    access: 'deploy',
    response: VERSION_RESPONSE,
    failures: { ...REFUSED, ...UNCONFIRMED },
    async handle({ caller }) {
      const errors = await live.reload(originOf(caller)).catch(rethrow);
      if (errors) throw refusal(errors);
      return versionOf(live);
    },
  },
];

function originOf({ author, address }: Caller, message?: string): Origin {
  return { author, address, message };
}

function rethrow(error: unknown): never {
  if (error instanceof ForbiddenPathError || error instanceof NeedlessCanaryError)
    throw new HttpError(400, error.message);
  if (error instanceof StoreUnavailableError) throw new HttpError(503, error.message);
  throw error instanceof UnknownRevisionError ? new HttpError(404, error.message) : error;
}

async function answer(pending: Promise<DeployResult>): Promise<DeployResponse> {
  const result = await pending.catch(rethrow);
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
  return { revision, base, changed: result.changed, withdrawn: result.withdrawn, diagnostics: result.diagnostics };
}

function refusal(diagnostics: RefusedResponse['diagnostics']): HttpError {
  return new HttpError(422, 'the revision has errors; the live one stays', { diagnostics });
}
