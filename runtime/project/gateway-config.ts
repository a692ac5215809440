import { hostname } from 'node:os';
import { fillDefaults, validate } from '../../dsl/text/schema.ts';
import { isRecord } from '../../dsl/text/schema-walk.ts';
import type { YamlFile } from '../../dsl/text/yaml-file.ts';
import type { Substitute } from '../../dsl/text/yaml-values.ts';
import { type AdminConfig, adminProblems } from '../admin/config.ts';
import type { Infer } from '../api/settings.ts';
import type { EngineOptions } from '../engine/engine.ts';
import type { ConfigProblem, NodeIdentity } from '../gateway/subsystem.ts';
import { SUBSYSTEMS } from '../gateway/subsystems.ts';
import { CORE_SCHEMA, GATEWAY_SCHEMA, SECTION_SCHEMAS } from './gateway-schema.ts';

export const GATEWAY_FILE = 'signalbox.yaml';

export type Environment = Readonly<Record<string, string | undefined>>;

type Core = Infer<typeof CORE_SCHEMA>;

/** `signalbox.yaml`, checked and with its defaults filled in. */
export interface GatewayConfig extends Omit<Core, 'node' | 'engine'> {
  readonly node: NodeIdentity;
  readonly engine: EngineOptions & Core['engine'];
  readonly admin: AdminConfig;
  /** Those of the subsystems that are to start. */
  readonly sections: Readonly<Record<string, unknown>>;
}

/** Leaves each section to its own schema, so that only those which the file uses are compiled. */
const OUTLINE = {
  ...CORE_SCHEMA,
  properties: {
    ...CORE_SCHEMA.properties,
    ...Object.fromEntries(Object.keys(SECTION_SCHEMAS).map((name) => [name, true])),
  },
};

/** Faults are added to `yaml.diagnostics`. */
export function readGatewayConfig(yaml: YamlFile, directory: string): GatewayConfig | undefined {
  const content = yaml.value(GATEWAY_SCHEMA);
  if (content === undefined) return undefined;
  for (const { path, message, atKey } of validate(OUTLINE, content)) yaml.error(path, 'invalid-config', message, atKey);
  if (!isRecord(content)) return undefined;

  const admin = readSection(yaml, 'admin', content.admin, adminProblems) as AdminConfig;
  const sections = Object.fromEntries(
    SUBSYSTEMS.filter(({ section, startsByDefault }) => startsByDefault || section in content).map((subsystem) => [
      subsystem.section,
      readSection(yaml, subsystem.section, content[subsystem.section], (config) => [
        ...(subsystem.problems?.(config, { directory }) ?? []),
        ...missingSection(subsystem.section, subsystem.needs?.(config), content),
      ]),
    ]),
  );
  if (yaml.diagnostics.length > 0) return undefined;

  const { platform, plugins, dataDirectory, log, node, engine } = content as Core;
  const identity = { name: node.name ?? hostname(), id: node.id };
  return { platform, plugins, dataDirectory, log, node: identity, engine: { ...engine, platform }, admin, sections };
}

function readSection(
  yaml: YamlFile,
  name: string,
  given: unknown,
  problemsOf: (config: never) => ConfigProblem[],
): unknown {
  const schema = SECTION_SCHEMAS[name] ?? {};
  const config = given === undefined ? {} : given;
  const faults =
    given === undefined && fillDefaults(schema, config as Record<string, unknown>) ? [] : validate(schema, config);
  for (const { path, message, atKey } of faults) {
    yaml.error([name, ...path], 'invalid-config', message.replace(/^the top level/, `"${name}"`), atKey);
  }
  if (faults.length > 0) return undefined;
  for (const { path, message } of problemsOf(config as never)) yaml.error([name, ...path], 'invalid-config', message);
  return config;
}

function missingSection(name: string, needed: string | undefined, content: object): ConfigProblem[] {
  if (needed === undefined || needed in content) return [];
  return [{ path: [], message: `"${name}" needs a section "${needed}" as well` }];
}

/** `${NAME}` and `${NAME:-fallback}`; `$${` stands for `${`. It applies inside values, so a variable cannot add YAML. */
export function substituteFrom(environment: Environment): Substitute {
  return (text, fail) =>
    text.replace(/\$\$\{|\$\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g, (_match, name?: string, fallback?: string) => {
      if (!name) return '${';
      const value = fallback === undefined ? environment[name] : environment[name] || fallback;
      return value ?? fail('missing-variable', `the environment variable ${name} is not set`);
    });
}
