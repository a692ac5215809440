import type { CompiledProject, Linker, Outcome, Program, Site } from '../../dsl/program.ts';
import type { LiveSession } from '../engine/live-session.ts';

interface GatewayProgram extends Program<LiveSession> {
  readonly linker: Linker<LiveSession>;
  readonly features: Map<Site, (session: LiveSession) => Outcome>;
}

/**
 * Every test has a gateway of its own, and generating the scripts' code for each would take longer than the test.
 * Here all gateways share the code, and each binds a feature when its statement first runs.
 */
export function linkedOnce(project: CompiledProject): CompiledProject {
  const linksOf = (session: LiveSession) => session.activeRevision.program as GatewayProgram;
  let shared: Program<LiveSession> | undefined;
  const link = (linker: Linker<LiveSession>): GatewayProgram => {
    shared ??= project.link<LiveSession>({
      feature: (call) => (session) => {
        const { linker: own, features } = linksOf(session);
        let run = features.get(call.site);
        if (!run) {
          run = own.feature(call);
          features.set(call.site, run);
        }
        return run(session);
      },
      predicate: (name) => (session) => linksOf(session).linker.predicate(name)(session),
    });
    const { fields, listNames, sites } = shared;
    return { fields, listNames, sites, scopeFor: shared.scopeFor.bind(shared), linker, features: new Map() };
  };
  return {
    revision: project.revision,
    fields: project.fields,
    listNames: project.listNames,
    link: link as CompiledProject['link'],
  };
}
