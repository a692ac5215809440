import { basename } from 'node:path';
import { packageVersion } from '../project/installation.ts';
import type { LiveProject } from '../project/live/live-project.ts';
import type { Snapshot } from '../project/snapshot.ts';
import { type AdminRequest, type AdminRoutes, HttpError } from './route.ts';
import type { FilesResponse, ProjectResponse, RevisionsResponse, StatusResponse, Version } from './wire.ts';
import {
  AUDIT_RESPONSE,
  FILES_RESPONSE,
  PROJECT_RESPONSE,
  REVISIONS_RESPONSE,
  STATUS_RESPONSE,
} from './wire-schemas.ts';

const MAX_EDITABLE_CHARACTERS = 2 * 1024 * 1024;

export function versionOf(live: LiveProject): Version {
  return { revision: live.current.revision, base: live.onDisk.base };
}

/** What the API shows of some files. `onDisk` says which of them lie outside the project. */
export function shownFiles(files: Snapshot['files'], onDisk: Snapshot): FilesResponse {
  const isShown = ([path, text]: [string, string]) => text.length <= MAX_EDITABLE_CHARACTERS && !onDisk.isOutside(path);
  const all = Object.entries(files);
  return {
    files: Object.fromEntries(all.filter(isShown)),
    omitted: all.filter((file) => !isShown(file)).map(([path, text]) => ({ path, size: text.length })),
  };
}

export const projectRoutes: AdminRoutes = ({ gateway, live, hasLab }) => {
  const { config, plugins } = live.setup;
  const initialBase = live.onDisk.base;
  const about = { node: config.node.name, version: packageVersion(), startedAt: live.startedAt, lab: hasLab };
  return [
    {
      method: 'GET',
      path: '/api/status',
      summary: 'What the gateway is running.',
      access: 'read',
      response: STATUS_RESPONSE,
      handle: (): StatusResponse => ({
        ...about,
        ...versionOf(live),
        loadedAt: live.loadedAt,
        activeSessions: gateway.engine.sessions.size,
        unready: gateway.unready(),
        retiring: live.retiring().map(({ id, activeSessions }) => ({ revision: id, activeSessions })),
        ...(live.refused && { refused: live.refused }),
        canary: live.canaries.status(),
        nodes: live.sharing?.nodes(),
      }),
    },
    {
      method: 'GET',
      path: '/api/project',
      summary: 'The scripts, settings, lists and tests on disk, with the catalogue that checks them.',
      access: 'read',
      response: PROJECT_RESPONSE,
      async handle({ caller }): Promise<ProjectResponse> {
        const onDisk = await live.refresh();
        return {
          name: basename(live.directory),
          platform: config.platform,
          revision: live.current.revision,
          base: onDisk.base,
          ...shownFiles(onDisk.files, onDisk),
          hashes: onDisk.hashes,
          catalogue: plugins.catalogue,
          isUntouched: live.history.entries.length === 1 && onDisk.base === initialBase,
          access: caller.access,
        };
      },
    },
    {
      method: 'GET',
      path: '/api/revisions',
      summary: 'The revisions that have been live.',
      access: 'read',
      response: REVISIONS_RESPONSE,
      handle: (): RevisionsResponse => ({
        revisions: live.history.entries.toReversed().map(({ id, time, source, author, message, changed }, index) => {
          return { id, time, source, author, message, changed, live: index === 0 };
        }),
      }),
    },
    {
      method: 'GET',
      path: '/api/revisions/:id',
      summary: 'The scripts, settings and lists of one revision.',
      access: 'read',
      response: FILES_RESPONSE,
      failures: { 404: 'The history has no such revision.' },
      async handle({ params: { id } }: AdminRequest<unknown, unknown, { id: string }>): Promise<FilesResponse> {
        const entry = live.history.find(id);
        if (!entry) throw new HttpError(404, `the history has no revision ${id}`);
        const texts = Object.entries(entry.hashes).map(async ([path, hash]) => [path, await live.history.textOf(hash)]);
        return shownFiles(Object.fromEntries(await Promise.all(texts)), live.onDisk);
      },
    },
    {
      method: 'GET',
      path: '/api/audit',
      summary: 'The latest entries of the audit log.',
      access: 'read',
      response: AUDIT_RESPONSE,
      handle: async () => ({ entries: await live.audit.recent() }),
    },
  ];
};
