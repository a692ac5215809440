import type { Catalogue } from '../../dsl/catalogue.ts';
import type { Diagnostic } from '../../dsl/diagnostic.ts';
import type { Files } from '../../dsl/text/file-kinds.ts';
import type { CanaryPolicy, CanaryStatus, NodeStatus } from './cluster-wire.ts';

export type { Files };

/** New text by path; `null` removes the file. */
export type Changes = Readonly<Record<string, string | null>>;

export type Access = 'public' | 'read' | 'deploy';

export interface ErrorResponse {
  readonly error: string;
}

export interface Version {
  /** Names the scripts, settings and lists that are live. */
  readonly revision: string;
  /** Names the files on disk, tests too. A deploy says which base it started from. */
  readonly base: string;
}

export interface FilesResponse {
  readonly files: Files;
  /** Too large to edit, or behind a symbolic link that leaves the project. */
  readonly omitted: readonly { readonly path: string; readonly size: number }[];
}

export interface ProjectResponse extends Version, FilesResponse {
  readonly name: string;
  readonly platform: string;
  /** The SHA-256 of each file's text, omitted ones too. */
  readonly hashes: Readonly<Record<string, string>>;
  readonly catalogue: Catalogue;
  /** The gateway has only ever run one revision, and its files are those that it started with. */
  readonly isUntouched: boolean;
  /** What the caller's token allows. */
  readonly access: Access;
}

export interface StatusResponse extends Version {
  readonly node: string;
  readonly version: string;
  readonly startedAt: string;
  /** When the live revision was swapped in. */
  readonly loadedAt: string;
  readonly lab: boolean;
  readonly activeSessions: number;
  /** Why the gateway should not be sent traffic; empty when it is ready. */
  readonly unready: readonly string[];
  /** Earlier revisions that sessions are still finishing on. */
  readonly retiring: readonly { readonly revision: string; readonly activeSessions: number }[];
  /** Why the files on disk are not live. */
  readonly refused?: readonly Diagnostic[];
  /** The one that is running, or else the last. */
  readonly canary?: CanaryStatus;
  /** Who runs what, if the gateway shares its store with others. */
  readonly nodes?: readonly NodeStatus[];
}

export interface DeployRequest {
  readonly base: string;
  readonly changes: Changes;
  /** Runs the changes for some subscribers only. */
  readonly canary?: Partial<CanaryPolicy>;
  readonly message?: string;
}

export interface RollbackRequest {
  /** The revision before the live one if left out. */
  readonly to?: string;
  /** Needed when the files on disk are not the live ones, since they will be overwritten. */
  readonly base?: string;
  readonly message?: string;
}

export interface DeployResponse extends Version {
  readonly changed: readonly string[];
  /** The canary that a rollback ended. */
  readonly withdrawn?: string;
  /** Warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

/** 409: the files on disk have moved on, and are now these. */
export interface StaleResponse extends ErrorResponse, FilesResponse {
  readonly base: string;
  /** The paths that differ from the request's base, if the gateway still knows that base. */
  readonly changed?: readonly string[];
}

/** 422 */
export interface RefusedResponse extends ErrorResponse {
  readonly diagnostics: readonly Diagnostic[];
}

export type RevisionSource = 'start' | 'disk' | 'deploy' | 'rollback';

export interface RevisionSummary {
  readonly id: string;
  /** ISO 8601. */
  readonly time: string;
  readonly source: RevisionSource;
  /** The name of the token that asked for it. */
  readonly author?: string;
  readonly message?: string;
  readonly changed: readonly string[];
  readonly live: boolean;
}

export interface RevisionsResponse {
  /** Newest first. A revision that was live twice is there twice. */
  readonly revisions: readonly RevisionSummary[];
}

export interface AuditEntry {
  readonly time: string;
  readonly action: 'deploy' | 'rollback' | 'reload' | 'start' | 'canary' | 'promote' | 'withdraw';
  readonly outcome: 'accepted' | 'refused' | 'stale';
  readonly revision: string;
  readonly changed: readonly string[];
  readonly author?: string;
  readonly address?: string;
  readonly message?: string;
}
