import type { CanaryCounts, NodeStatus } from '../admin/cluster-wire.ts';
import type { Host } from '../host/host.ts';
import type { Rows } from '../stores/store.ts';
import { NODES } from '../stores/tables.ts';

const FORMAT_VERSION = 1;
const PARTITION = 'nodes';
const SILENT_AFTER_MS = 5000;
/** How long a node that died stays in the status. */
const KEPT_SECONDS = 300;

export interface Report {
  readonly status: NodeStatus;
  /** Where its SIP listener is reached. */
  readonly sipUri?: string;
  readonly canary?: { readonly identity: string; readonly counts: CanaryCounts };
}

interface Sighting {
  readonly report: Report;
  /** When the report was last seen to change, by this node's clock, so that the clocks need not agree. */
  readonly changedAt: number;
  /** It has changed while this node watched, so it is not what a dead process left behind. */
  readonly isProven: boolean;
}

/** What the other nodes say of themselves. */
export class Roster {
  private readonly instance: string;
  private sightings = new Map<string, Sighting>();
  private readAt = 0;

  constructor(
    private readonly rows: Rows,
    private readonly host: Host,
  ) {
    this.instance = host.random.token();
  }

  get reports(): Report[] {
    return [...this.sightings.values()].map(({ report }) => report);
  }

  /** Writes this node's report, and reads the others. */
  async exchange(own: Report): Promise<void> {
    const report = JSON.stringify({ version: FORMAT_VERSION, ...own });
    const [rows] = await Promise.all([
      this.rows.list(NODES, PARTITION),
      this.rows.put(NODES, { name: PARTITION, instance: this.instance, report }, KEPT_SECONDS),
    ]);
    this.readAt = this.host.clock.now();
    const others = rows.filter(({ instance }) => instance !== this.instance);
    this.sightings = new Map(
      others.map(({ instance, report }) => [instance, this.sight(instance, JSON.parse(report))]),
    );
  }

  leave(): Promise<void> {
    return this.rows.delete(NODES, PARTITION, this.instance);
  }

  /** Every node by id, without the earlier lives of those that have restarted. */
  statuses(own: NodeStatus): NodeStatus[] {
    const all = [own, ...this.reports.map(({ status }) => status)];
    const others = [...this.sightings.values()].flatMap((sighting): NodeStatus[] => {
      const { status } = sighting.report;
      const hasSuccessor = all.some(({ id, startedAt }) => id === status.id && startedAt > status.startedAt);
      if (hasSuccessor && !this.isRunning(sighting)) return [];
      return [this.isSilent(sighting) ? { ...status, state: 'silent' } : status];
    });
    return [own, ...others].sort((a, b) => a.id - b.id);
  }

  /** The node that is known to be running with this id. */
  find(id: number): Report | undefined {
    return [...this.sightings.values()].find((each) => each.report.status.id === id && this.isRunning(each))?.report;
  }

  /** By node id. Of a node that has restarted, the last life counts. */
  sipUris(): Map<number, string> {
    const oldestFirst = this.reports.sort((a, b) => a.status.startedAt.localeCompare(b.status.startedAt));
    return new Map(oldestFirst.flatMap(({ status, sipUri }) => (sipUri ? [[status.id, sipUri] as const] : [])));
  }

  private sight(instance: string, report: Report): Sighting {
    const known = this.sightings.get(instance);
    if (known?.report.status.seenAt === report.status.seenAt) return known;
    return { report, changedAt: this.readAt, isProven: known !== undefined };
  }

  private isRunning(sighting: Sighting): boolean {
    return sighting.isProven && !this.isSilent(sighting);
  }

  private isSilent({ changedAt }: Sighting): boolean {
    return this.readAt - changedAt > SILENT_AFTER_MS;
  }
}
