import type { CompiledProject, Program } from '../../dsl/program.ts';
import type { Engine } from './engine.ts';
import { FeatureBinding } from './feature-binding.ts';
import type { LiveSession } from './live-session.ts';
import { RevisionNames } from './project-names.ts';

/** A compiled project, linked to one engine's features. It lives for as long as a session uses it. */
export class Revision {
  readonly id: string;
  readonly program: Program<LiveSession>;
  readonly blankValues: readonly unknown[];
  activeSessions = 0;

  constructor(project: CompiledProject, engine: Engine) {
    const names = new RevisionNames(project);
    const { features, predicates } = engine.plugins;
    this.id = project.revision;
    this.blankValues = project.fields.map(() => undefined);
    this.program = project.link<LiveSession>({
      feature(call) {
        const binding = new FeatureBinding(known(features, call.feature), call, engine, names);
        return (session) => binding.run(session);
      },
      predicate: (name) => known(predicates, name).test,
    });
  }
}

function known<Definition>(definitions: ReadonlyMap<string, Definition>, name: string): Definition {
  const definition = definitions.get(name);
  if (!definition) throw new Error(`the project was compiled for other plugins: ${name} is not loaded`);
  return definition;
}
