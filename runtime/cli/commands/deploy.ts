import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { hasErrors } from '../../../dsl/diagnostic.ts';
import type { DeployRequest, DeployResponse, ProjectResponse, RefusedResponse } from '../../admin/wire.ts';
import { UserError } from '../../host/errors.ts';
import { GATEWAY_FILE } from '../../project/gateway-config.ts';
import { scanProject } from '../../project/scan.ts';
import { changedPaths, Snapshot } from '../../project/snapshot.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, plural, print } from '../command.ts';
import { reportErrors } from '../load.ts';
import { AdminClient, RefusalError, type RemoteOptions } from '../remote/admin-client.ts';
import { audienceOf, type CanaryOptions, canaryPolicyOf } from '../remote/canary.ts';
import { difference } from '../remote/difference.ts';
import { knownBases, rememberBase } from '../remote/known-bases.ts';

interface Options extends RemoteOptions, CanaryOptions {
  readonly message?: string;
  readonly base?: string;
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

export async function run([folder = '.']: string[], options: Options): Promise<number> {
  const canary = canaryPolicyOf(options);
  const directory = resolve(folder);
  // Deploying the wrong folder would remove every script.
  if (!existsSync(join(directory, GATEWAY_FILE))) throw new UserError(`there is no ${join(directory, GATEWAY_FILE)}`);
  const local = await Snapshot.read(directory, await scanProject(directory));
  if (hasErrors(local.diagnostics)) {
    reportErrors(local.diagnostics, directory);
    return ExitStatus.Failed;
  }

  const client = await AdminClient.for(directory, options);
  const remote = await client.request<ProjectResponse>('/api/project');
  const changed = changedPaths(remote.hashes, local.hashes);
  if (changed.length === 0 && remote.revision === local.revision) {
    if (!options.dryRun) await rememberBase(directory, client.url, remote.base);
    print(`Nothing to deploy: revision ${remote.revision} is live.`);
    return ExitStatus.Fine;
  }

  const isStale = changed.length > 0 && !options.force && !(await isBasedOn(remote, client, directory, options.base));
  if (isStale || options.dryRun) printDifferences(changed, remote, local);
  if (isStale) {
    throw new UserError(
      `the gateway has changes that this folder may lack, and deploying would do the above to its files; once you have what you need of them, deploy with --base ${remote.base}`,
    );
  }
  if (options.dryRun) return ExitStatus.Fine;

  const changes = Object.fromEntries(changed.map((path) => [path, local.files[path] ?? null]));
  const request: DeployRequest = { base: remote.base, changes, canary, message: options.message };
  try {
    const { revision, base } = await client.request<DeployResponse>('/api/deploy', request);
    // This folder builds on the gateway's files whether the canary is promoted or withdrawn.
    await rememberBase(directory, client.url, canary ? `${remote.base} ${base}` : base);
    const audience = canary ? ` as a canary for ${audienceOf(canary)}` : '';
    print(`Deployed revision ${revision}${audience}: ${plural(changed.length, 'file')} changed.`);
    if (canary) print('"signalbox status" compares it with the live one; end it with "promote" or "rollback".');
    return ExitStatus.Fine;
  } catch (error) {
    if (error instanceof RefusalError && error.status === 422) {
      reportErrors((error.answer as RefusedResponse).diagnostics, directory, local.files);
    }
    throw error;
  }
}

/** A folder that has never been deployed can overwrite nobody's work only on a gateway that nobody has changed. */
async function isBasedOn(
  remote: ProjectResponse,
  client: AdminClient,
  directory: string,
  given: string | undefined,
): Promise<boolean> {
  const base = given ?? (await knownBases(directory))[client.url];
  if (base) return base.split(' ').includes(remote.base);
  return remote.isUntouched;
}

function printDifferences(paths: readonly string[], remote: ProjectResponse, local: Snapshot): void {
  for (const path of paths) {
    const isOmitted = remote.omitted.some((file) => file.path === path);
    print(
      isOmitted
        ? `${path} differs`
        : difference(path, remote.files[path], local.files[path], painterFor(process.stdout)),
    );
  }
}
