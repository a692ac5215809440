import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Catalogue } from '../../dsl/catalogue.ts';
import { type Diagnostic, diagnosticAt } from '../../dsl/diagnostic.ts';
import { decodeText } from '../../dsl/text/decode.ts';
import { validate } from '../../dsl/text/schema.ts';
import { YamlFile } from '../../dsl/text/yaml-file.ts';
import { type PluginModule, Plugins } from '../engine/plugins.ts';
import { messageOf, UserError } from '../host/errors.ts';
import { fileFault } from './file-errors.ts';
import {
  type Environment,
  GATEWAY_FILE,
  type GatewayConfig,
  readGatewayConfig,
  substituteFrom,
} from './gateway-config.ts';
import { BUILT_IN_PLUGIN, loadPlugin } from './load-plugin.ts';
import { PluginSourceError } from './plugin-error.ts';

/** The part of a project that only a restart changes. */
export interface Setup {
  /** Its `dataDirectory` is absolute. */
  readonly config: GatewayConfig;
  readonly plugins: Plugins;
}

export interface SetupOptions {
  readonly environment?: Environment;
  /** Read instead of the folder's `signalbox.yaml`; `''` gives the defaults. */
  readonly gatewayFile?: string;
}

/** Reads `signalbox.yaml` and loads the plugins. Throws a `UserError` if the folder is no project. */
export async function loadSetup(
  directory: string,
  { environment = process.env, gatewayFile }: SetupOptions = {},
): Promise<{ setup?: Setup; diagnostics: Diagnostic[] }> {
  const yaml = new YamlFile(
    GATEWAY_FILE,
    gatewayFile ?? (await readGatewayFile(directory)),
    substituteFrom(environment),
  );
  const config = readGatewayConfig(yaml, directory);
  const plugins = config && (await loadPlugins(config.plugins, directory, yaml));
  if (!config || !plugins) return { diagnostics: yaml.diagnostics };
  const dataDirectory = resolve(directory, config.dataDirectory);
  return { setup: { config: { ...config, dataDirectory }, plugins }, diagnostics: yaml.diagnostics };
}

async function readGatewayFile(directory: string): Promise<string> {
  const path = join(directory, GATEWAY_FILE);
  try {
    return decodeText(await readFile(path));
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UserError(
      isMissing
        ? `there is no ${path}; "signalbox init DIR" starts a project`
        : `cannot read ${path}: ${fileFault(error)}`,
    );
  }
}

async function loadPlugins(listed: readonly string[], directory: string, yaml: YamlFile): Promise<Plugins | undefined> {
  const modules: PluginModule[] = [];
  let plugins: Plugins | undefined;
  for (const name of new Set([BUILT_IN_PLUGIN, ...listed])) {
    const path = ['plugins', listed.indexOf(name)];
    try {
      const module = await loadPlugin(name, directory);
      modules.push(module);
      const earlier = plugins?.catalogue;
      plugins = new Plugins(modules);
      if (earlier) checkSchemas(plugins.catalogue, earlier);
      if (
        !Object.values(module.exports)
          .flat()
          .some((value) => value?.kind)
      ) {
        yaml.warn(path, 'empty-plugin', `plugin ${name} exports no feature, field, predicate, settings or service`);
      }
    } catch (error) {
      const location = error instanceof PluginSourceError ? error.location : yaml.locate(path);
      const [cause = ''] = messageOf(error)
        .replace(/data:text\/javascript[^\s"']*/g, name)
        .split('\n');
      const message = cause.startsWith('plugin ') ? cause : `plugin ${name}: ${cause}`;
      yaml.diagnostics.push(diagnosticAt(location, 'error', 'invalid-plugin', message));
      return undefined;
    }
  }
  return plugins;
}

/** Compiles the schemas that a plugin has added, so that a faulty one is blamed on it. */
function checkSchemas({ features, settings }: Catalogue, earlier: Catalogue): void {
  const added = [
    ...features.slice(earlier.features.length).map(({ name, parameters }) => ({ name, schema: parameters })),
    ...settings.slice(earlier.settings.length),
  ];
  for (const { name, schema } of added) {
    try {
      validate(schema, {});
    } catch (error) {
      throw new Error(`the schema of ${name} is not valid: ${messageOf(error)}`);
    }
  }
}
