import { setTimeout as sleep } from 'node:timers/promises';
import { sipSubsystem } from '../adapters/sip/subsystems.ts';
import type { NodeStatus } from '../admin/cluster-wire.ts';
import type { Gateway } from '../gateway/gateway.ts';
import { samplesOf } from '../gateway/metrics.ts';
import { messageOf } from '../host/errors.ts';
import { packageVersion } from '../project/installation.ts';
import { identityOf } from '../project/live/canary.ts';
import type { LiveProject } from '../project/live/live-project.ts';
import type { Store } from '../stores/store.ts';
import { type RunningStore, StoreSubsystem } from '../stores/subsystems.ts';
import { resumeLastGood } from './adopt.ts';
import { Follower } from './follower.ts';
import { Releases } from './releases.ts';
import { type Report, Roster } from './roster.ts';

const POLL_MS = 250;
const REPORT_MS = 500;
const NODE_STATES = ['ready', 'unready', 'behind', 'silent'] as const;

export interface ClusterOptions {
  readonly ownsFolder: boolean;
  /** The folder's files become the release. Otherwise the release, if there is one, replaces them. */
  readonly leads: boolean;
}

/** A node among others that share its store. They never speak to each other: each reads and writes a few rows. */
export class Cluster {
  private readonly store: Store;
  private readonly follower: Follower;
  private readonly roster: Roster;
  private readonly about: Pick<NodeStatus, 'name' | 'id' | 'version' | 'startedAt'>;
  private readonly stopping = new AbortController();
  private loops: Promise<void>[] = [];
  private clash: string | undefined;

  private constructor(
    private readonly gateway: Gateway,
    private readonly live: LiveProject,
    ownsFolder: boolean,
  ) {
    this.store = (gateway.running(StoreSubsystem) as RunningStore).store;
    this.follower = new Follower(live, new Releases(this.store, gateway.host.random), ownsFolder);
    this.roster = new Roster(this.store, gateway.host);
    this.about = { ...gateway.node, version: packageVersion(), startedAt: live.startedAt };
  }

  static async join(gateway: Gateway, live: LiveProject, options: ClusterOptions): Promise<Cluster> {
    const cluster = new Cluster(gateway, live, options.ownsFolder);
    const { follower } = cluster;
    cluster.attach();
    try {
      await (options.leads ? live.exclusively(() => follower.lead()) : follower.poll());
    } catch (error) {
      await live.exclusively(() => resumeLastGood(live));
      const details = { revision: live.current.revision, cause: messageOf(error) };
      gateway.log.warn(details, "cannot read the cluster's revision; serving the last good one");
    }
    live.disregardDisk();
    cluster.loops = [
      cluster.repeat(POLL_MS, 'follow the cluster', () => follower.poll()),
      cluster.repeat(REPORT_MS, 'report to the cluster', () => cluster.report()),
    ];
    return cluster;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.loops);
    if (!this.store.problem) await this.roster.leave().catch(() => {});
  }

  private attach(): void {
    const { gateway, live, follower, roster } = this;
    const sip = gateway.running(sipSubsystem);
    const nodes = () => roster.statuses(this.ownStatus());
    live.sharing = {
      announce: (change) => follower.announce(change),
      install: () => follower.install(),
      isFolderBehind: (onDisk) => follower.isFolderBehind(onDisk),
      nodes,
    };
    if (sip) sip.nodes.others = () => roster.sipUris();
    gateway.checks.push(() => (this.clash ? [this.clash] : []));
    gateway.metrics.push({
      name: 'cluster_nodes',
      type: 'gauge',
      help: 'The nodes that share the store, by state.',
      read() {
        const all = nodes();
        return samplesOf(
          'state',
          NODE_STATES.map((state) => [state, all.filter((node) => node.state === state).length]),
        );
      },
    });
  }

  private async repeat(intervalMs: number, purpose: string, work: () => Promise<unknown>): Promise<void> {
    const { signal } = this.stopping;
    const { store } = this;
    let isFailing = false;
    while (!signal.aborted) {
      try {
        // The store logs its own absence, and watches for its return.
        if (!store.problem) await work();
        isFailing = false;
      } catch (error) {
        if (!isFailing && !signal.aborted)
          this.gateway.log.warn({ cause: messageOf(error) }, `cannot ${purpose}; trying again`);
        isFailing = true;
      }
      await sleep(intervalMs, undefined, { signal }).catch(() => {});
    }
  }

  private async report(): Promise<void> {
    const { roster, about, live } = this;
    await roster.exchange(this.ownReport());

    const rival = roster.find(about.id)?.status;
    const clash =
      rival && rival.startedAt <= about.startedAt ? `node.id ${about.id} is in use by ${rival.name}` : undefined;
    if (clash && !this.clash) this.gateway.log.error({}, `${clash}; give each node its own`);
    this.clash = clash;

    const { running } = live.canaries;
    if (!running) return;
    const identity = identityOf(running.plan);
    running.elsewhere = roster.reports.flatMap(({ canary }) => (canary?.identity === identity ? canary.counts : []));
    live.canaries.judge();
  }

  private ownReport(): Report {
    const { running } = this.live.canaries;
    return {
      status: this.ownStatus(),
      sipUri: this.gateway.running(sipSubsystem)?.adapter.localUri,
      canary: running && { identity: identityOf(running.plan), counts: running.counts },
    };
  }

  private ownStatus(): NodeStatus {
    const { gateway, live } = this;
    const { behind, unwritten } = this.follower;
    const unready = gateway.unready();
    return {
      ...this.about,
      revision: live.current.revision,
      canary: live.canaries.running?.plan.revision,
      activeSessions: gateway.engine.sessions.size,
      seenAt: new Date(gateway.host.clock.now()).toISOString(),
      state: behind ? 'behind' : unready.length > 0 ? 'unready' : 'ready',
      problems: [behind ?? [], unready, unwritten ?? []].flat(),
    };
  }
}
