import type { Session } from './session.ts';

/** The run of a feature on whose behalf a service works. */
export interface ServiceCall {
  readonly session: Session;
  /** Aborted when the feature times out or the initiator gives up. */
  readonly signal: AbortSignal;
}

export type ServiceFactory<Api> = (call: ServiceCall) => Api;

export interface Service<Api = unknown> {
  readonly kind: 'service';
  readonly name: string;
  readonly summary: string;
  /** Without a required service, a feature cannot start. */
  readonly required: boolean;
  /** Used unless a plugin or the gateway provides another. */
  readonly standard?: ServiceFactory<Api>;
}

export interface ServiceProvider {
  readonly kind: 'provider';
  readonly service: Service;
  readonly create: ServiceFactory<unknown>;
}

/** Declares something that features use but do not own: a store, a network client, a replaceable mapper. */
export function defineService<Api>(declaration: Pick<Service<Api>, 'name' | 'summary' | 'standard'>): Service<Api> {
  return { kind: 'service', required: true, ...declaration };
}

/** The same service, for a feature that can do without it. */
export function optional<Api>(service: Service<Api>): Service<Api | undefined> {
  return { ...service, required: false };
}

/** Export the result from a plugin to supply a service, or to replace the gateway's own. */
export function provideService<Api>(service: Service<Api>, create: ServiceFactory<NoInfer<Api>>): ServiceProvider {
  return { kind: 'provider', service, create };
}
