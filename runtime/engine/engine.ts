import type { Family } from '../../dsl/points.ts';
import type { CompiledProject } from '../../dsl/program.ts';
import type { Feature } from '../api/feature.ts';
import type { Service, ServiceFactory } from '../api/service.ts';
import type { Host } from '../host/host.ts';
import type { Logger } from '../host/logger.ts';
import { TurnoverMap } from '../host/turnover-map.ts';
import { ActiveSessions } from './active-sessions.ts';
import { createCounters, type FeatureCounters } from './counters.ts';
import { LiveSession } from './live-session.ts';
import type { EngineListener } from './observer.ts';
import type { Plugins } from './plugins.ts';
import { Revision } from './revision.ts';

export interface EngineOptions {
  /** The first part of every session's selection key. */
  readonly platform: string;
  readonly featureTimeoutMs: number;
  readonly maxLoopTurns: number;
}

export interface SessionStart {
  readonly family: Family;
  readonly sessionType: string;
  readonly callingNumber?: string | undefined;
  readonly calledNumber?: string | undefined;
}

export interface Admission {
  admits(peer: string | undefined, isFollowUp: boolean): boolean;
}

const FAILURE_LOG_INTERVAL_MS = 1000;

/** Runs sessions on the current revision. It knows no protocol: adapters bring it legs and events. */
export class Engine {
  revision: Revision;
  /** Chooses another revision than the current one for a new session. */
  chooseRevision: ((start: SessionStart) => Revision | undefined) | undefined = undefined;
  /** Set while every new session must be turned away, with the reason. */
  refusal: 'draining' | undefined = undefined;
  admission: Admission | undefined = undefined;
  readonly sessions = new ActiveSessions();
  readonly listeners: EngineListener[] = [];
  readonly correlations = new TurnoverMap<string, LiveSession>();
  /** By feature name, for those that any revision has used. They run on across reloads. */
  readonly counters = new Map<string, FeatureCounters>();
  private readonly factories = new Map<string, ServiceFactory<unknown>>();
  private readonly failureLoggedAt = new Map<string, number>();

  constructor(
    readonly plugins: Plugins,
    project: CompiledProject,
    readonly options: EngineOptions,
    readonly host: Host,
    readonly log: Logger,
  ) {
    for (const { service, create } of plugins.providers) this.factories.set(service.name, create);
    this.revision = this.link(project);
  }

  /** Prepares a revision aside. Assigning it to `revision` is the whole swap. */
  link(project: CompiledProject): Revision {
    return new Revision(project, this);
  }

  /**
   * Asked once before each new session. If not, the adapter answers with its protocol's "try later". A follow-up
   * completes the work of an earlier session, and is the last to be refused in overload.
   */
  admits(peer?: string, isFollowUp = false): boolean {
    return !this.refusal && (this.admission?.admits(peer, isFollowUp) ?? true);
  }

  /** The adapter adds the legs, then posts the first event with the trigger `setup`. */
  createSession(start: SessionStart): LiveSession {
    const session = new LiveSession(this, this.chooseRevision?.(start) ?? this.revision, start);
    session.activeRevision.activeSessions++;
    this.sessions.add(session);
    return session;
  }

  sessionEnded(session: LiveSession): void {
    session.activeRevision.activeSessions--;
    this.sessions.delete(session);
    for (const listener of this.listeners) listener.sessionEnded?.(session);
  }

  /** Supplies a service, unless a plugin has. */
  provide<Api>(service: Service<Api>, create: ServiceFactory<NoInfer<Api>>): void {
    if (!this.factories.has(service.name)) this.factories.set(service.name, create);
  }

  factoryOf<Api>(service: Service<Api>): ServiceFactory<Api> | undefined {
    return (this.factories.get(service.name) as ServiceFactory<Api> | undefined) ?? service.standard;
  }

  countersOf({ name, counters }: Feature): FeatureCounters {
    let found = this.counters.get(name);
    if (!found) {
      found = createCounters(counters);
      this.counters.set(name, found);
    }
    return found;
  }

  /** A feature that fails in every session must not flood the log: its counters have the full number. */
  shouldLogFailureOf(feature: string): boolean {
    const now = this.host.clock.now();
    if (now - (this.failureLoggedAt.get(feature) ?? 0) < FAILURE_LOG_INTERVAL_MS) return false;
    this.failureLoggedAt.set(feature, now);
    return true;
  }
}
