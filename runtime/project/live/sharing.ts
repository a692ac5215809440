import type { NodeStatus } from '../../admin/cluster-wire.ts';
import type { AuditEntry } from '../../admin/wire.ts';
import { UserError } from '../../host/errors.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Canary } from './canary.ts';
import type { Origin } from './live-project.ts';

/** What every node is to run from now on, and why. */
export interface Announcement {
  readonly action: AuditEntry['action'];
  readonly origin: Origin;
  readonly live: Snapshot;
  readonly canary: Canary | undefined;
}

/** The other nodes of a cluster, as a live project sees them. `announce` and `install` are for use inside a turn. */
export interface Sharing {
  /** False if another node changed the cluster first; this node has then caught up with it. */
  announce(announcement: Announcement): Promise<boolean>;
  /** Brings the project folder into line with what is live. A failure is reported in the node's status. */
  install(): Promise<void>;
  /** Whether these are files that the cluster has since replaced. */
  isFolderBehind(onDisk: Snapshot): boolean;
  nodes(): NodeStatus[];
}

export class StoreUnavailableError extends UserError {}
