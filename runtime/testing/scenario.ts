import { assemble } from '../../dsl/link/assemble.ts';
import type { CompiledProject } from '../../dsl/program.ts';
import { Compiler } from '../../dsl/project.ts';
import type { Files } from '../../dsl/text/file-kinds.ts';
import type { GatewayOptions } from '../gateway/gateway.ts';
import { SUBSYSTEMS } from '../gateway/subsystems.ts';
import { AREAS } from '../lab/areas.ts';
import { checked, checkPeers, checkSubscribers, Mistake, type PeerSpec, unknownName } from '../lab/checks.ts';
import { merge } from '../lab/data.ts';
import type { Data, Sections } from '../lab/peer.ts';
import { CORE_SCHEMA } from '../project/gateway-schema.ts';
import type { Setup } from '../project/setup.ts';
import { linkedOnce } from './linked-once.ts';
import { withOverrides } from './overrides.ts';
import type { StepContext } from './steps.ts';

export interface TestedProject {
  readonly directory: string;
  readonly files: Files;
  readonly setup: Setup;
  readonly compiled: CompiledProject;
}

/** What a test gives beside its steps. */
export interface TestSetup {
  readonly peers?: Data;
  readonly subscribers?: Data;
  readonly settings?: Data;
  readonly lists?: Data;
  readonly gateway?: Data;
}

/** All that a simulation starts from, checked. */
export interface Scenario extends StepContext {
  readonly peers: readonly PeerSpec[];
  readonly subscribers: ReadonlyMap<string, Data>;
  /** Before the peers point them at themselves. */
  readonly sections: Sections;
  readonly options: Omit<GatewayOptions, 'host' | 'log' | 'sections'>;
}

const CHANGEABLE = ['platform', 'engine', ...SUBSYSTEMS.map(({ section }) => section)];

/** Makes a project's scenarios. It is compiled again only for settings and lists that no earlier test had. */
export class Scenarios {
  private readonly compiler: Compiler;
  private readonly variants = new Map<string, CompiledProject>();

  constructor(private readonly project: TestedProject) {
    this.compiler = new Compiler(project.setup.plugins.catalogue, { followsSessions: false });
    this.variants.set(JSON.stringify([{}, {}]), linkedOnce(project.compiled));
  }

  of({ peers = {}, subscribers = {}, settings = {}, lists = {}, gateway = {} }: TestSetup): Scenario {
    const { directory, setup } = this.project;
    const { config, plugins } = setup;
    const unknown = Object.keys(gateway).find((name) => !CHANGEABLE.includes(name));
    if (unknown) throw unknownName('section', unknown, CHANGEABLE, ['gateway', unknown]);
    const { platform = config.engine.platform, engine: limits, ...changes } = gateway;
    const { platform: _platform, ...usualLimits } = config.engine;
    const engine = limits
      ? checked(CORE_SCHEMA.properties.engine, { ...usualLimits, ...limits }, ['gateway', 'engine'])
      : {};
    const sections = structuredClone(merge(config.sections, changes)) as Sections;
    for (const area of AREAS) area.isolate?.(sections, 'test');
    const project = this.variant(settings, lists);
    return {
      peers: checkPeers(peers),
      subscribers: checkSubscribers(subscribers),
      sections,
      catalogue: plugins.catalogue,
      fields: project.fields,
      options: {
        plugins,
        project,
        engine: { ...config.engine, ...engine, platform: String(platform) },
        node: { name: 'test', id: 0 },
        directory,
        dataDirectory: undefined,
      },
    };
  }

  private variant(settings: Data, lists: Data): CompiledProject {
    const id = JSON.stringify([settings, lists]);
    const known = this.variants.get(id);
    if (known) return known;
    const { files, pathOf } = withOverrides(this.project.files, settings, lists);
    const { image, diagnostics } = this.compiler.compile(files, { revision: this.project.compiled.revision });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (!image)
      throw new Mistake(error?.message ?? 'the project has errors', error && pathOf(error.file, error.line), true);
    const variant = linkedOnce(assemble(image, this.project.setup.plugins.catalogue));
    this.variants.set(id, variant);
    return variant;
  }
}
