import { readFileSync } from 'node:fs';
import { decodeText } from '../../../../dsl/text/decode.ts';
import { YamlFile } from '../../../../dsl/text/yaml-file.ts';
import { messageOf, UserError } from '../../../host/errors.ts';
import { AVP_TYPES, type AvpDefinition, type AvpType, type Enumeration } from './definition.ts';
import { type Dictionary, STANDARD_DICTIONARY } from './dictionary.ts';

const UNSIGNED = { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 } as const;

const OWN_SCHEMA = {
  type: 'object',
  properties: {
    vendor: UNSIGNED,
    avps: {
      type: 'object',
      additionalProperties: {
        type: 'object',
        properties: {
          code: UNSIGNED,
          type: { type: 'string', enum: AVP_TYPES },
          mandatory: { type: 'boolean' },
          values: { type: 'object', additionalProperties: { type: 'integer' } },
        },
        required: ['code', 'type'],
        additionalProperties: false,
      },
    },
  },
  required: ['vendor', 'avps'],
  additionalProperties: false,
} as const;

interface OwnFile {
  readonly vendor: number;
  readonly avps: Record<string, { code: number; type: AvpType; mandatory?: boolean; values?: Enumeration }>;
}

/** Sentinel exports its extension AVPs as this table of profiles. The one without a name holds defaults. */
const PROFILE_TABLE = 'DiameterExtension-AVP';
const PROFILE = {
  type: 'object',
  properties: {
    AvpCode: UNSIGNED,
    AvpType: { type: 'string', enum: AVP_TYPES },
    VendorId: UNSIGNED,
    MandatoryRule: UNSIGNED,
  },
  required: ['AvpCode', 'AvpType', 'VendorId'],
} as const;
const PROFILES = { type: 'object', properties: { '': {} }, additionalProperties: PROFILE } as const;
const PROFILE_SCHEMA = {
  type: 'object',
  properties: { [PROFILE_TABLE]: { type: 'object', properties: { profiles: PROFILES }, required: ['profiles'] } },
  required: [PROFILE_TABLE],
} as const;
const MUST = 0;

interface ProfileFile {
  readonly [PROFILE_TABLE]: {
    readonly profiles: Record<
      string,
      { AvpName?: string; AvpCode: number; AvpType: AvpType; VendorId: number; MandatoryRule?: number }
    >;
  };
}

/** The standard dictionary, with the AVPs of these YAML files. */
export function loadDictionary(paths: readonly string[]): Dictionary {
  return paths.reduce((dictionary, path) => dictionary.with(readDefinitions(path, dictionary)), STANDARD_DICTIONARY);
}

function readDefinitions(path: string, known: Dictionary): AvpDefinition[] {
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new UserError(`cannot read the dictionary ${path}: ${messageOf(error)}`);
  }
  const file = new YamlFile(path, text);
  const isProfileTable = text.includes(`${PROFILE_TABLE}:`);
  const definitions = isProfileTable ? fromProfiles(file.read(PROFILE_SCHEMA)) : fromOwn(file.read(OWN_SCHEMA));
  const added = definitions.filter((definition) => {
    const { name, vendor, code } = definition;
    const place = isProfileTable ? [PROFILE_TABLE, 'profiles', name] : ['avps', name];
    const standard = STANDARD_DICTIONARY.find(vendor, code);
    // The gateway's own code relies on the names and types of the built-in AVPs, so a file cannot change those.
    if (standard?.name === name) return false;
    const first = definitions.find((other) => other.vendor === vendor && other.code === code);
    const rival = known.named(name) ?? known.find(vendor, code) ?? (first === definition ? undefined : first);
    if (rival)
      file.error(
        place,
        'duplicate',
        `${name} clashes with ${rival.name}, AVP ${rival.code} of vendor ${rival.vendor}`,
        true,
      );
    return true;
  });
  const [fault] = file.diagnostics;
  if (fault) throw new UserError(`${path}:${fault.line}:${fault.column}: ${fault.message}`);
  return added;
}

function fromOwn(file: OwnFile | undefined): AvpDefinition[] {
  if (!file) return [];
  return Object.entries(file.avps).map(([name, { code, type, mandatory = false, values }]) => ({
    name,
    code,
    vendor: file.vendor,
    type,
    mandatory,
    values,
  }));
}

function fromProfiles(file: ProfileFile | undefined): AvpDefinition[] {
  return Object.entries(file?.[PROFILE_TABLE].profiles ?? {})
    .filter(([name]) => name !== '')
    .map(([name, profile]) => ({
      name: profile.AvpName || name,
      code: profile.AvpCode,
      vendor: profile.VendorId,
      type: profile.AvpType,
      mandatory: profile.MandatoryRule === MUST,
      values: undefined,
    }));
}
