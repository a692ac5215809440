import type { CompiledProject, Linker, Outcome, Program, Site } from '../../dsl/program.ts';
import type { LiveSession } from '../engine/live-session.ts';

interface GatewayLinks {
  readonly linker: Linker<LiveSession>;
  readonly features: Map<Site, (session: LiveSession) => Outcome>;
}

/**
 * Every test has a gateway of its own, and generating the scripts' code for each would take longer than the test.
 * Here all gateways share the code, and each binds a feature when its statement first runs.
 */
export function linkedOnce(project: CompiledProject): CompiledProject {
  const gateways = new WeakMap<Program<LiveSession>, GatewayLinks>();
  const linksOf = (session: LiveSession) => gateways.get(session.activeRevision.program) as GatewayLinks;
  let shared: Program<LiveSession> | undefined;
  const link = (linker: Linker<LiveSession>): Program<LiveSession> => {
    shared ??= project.link<LiveSession>({
      feature: (call) => (session) => {
        const { linker: own, features } = linksOf(session);
        const run = features.get(call.site) ?? own.feature(call);
        features.set(call.site, run);
        return run(session);
      },
      predicate: (name) => (session) => linksOf(session).linker.predicate(name)(session),
    });
    const { fields, listNames, sites } = shared;
    const program = { fields, listNames, sites, scopeFor: shared.scopeFor.bind(shared) };
    gateways.set(program, { linker, features: new Map() });
    return program;
  };
  return {
    revision: project.revision,
    fields: project.fields,
    listNames: project.listNames,
    link: link as CompiledProject['link'],
  };
}
