import type { JsonSchema } from '../../dsl/catalogue.ts';
import { nearest } from '../../dsl/text/nearest.ts';
import { validate } from '../../dsl/text/schema.ts';
import { type Path, SchemaCursor } from '../../dsl/text/schema-walk.ts';
import { UserError } from '../host/errors.ts';
import { AREAS } from './areas.ts';
import { isMap, plainDigits } from './data.ts';
import type { Data, PeerKind } from './peer.ts';

export const PEER_KINDS = new Map(AREAS.flatMap(({ peers = [] }) => peers.map((kind) => [kind.name, kind])));

export const SUBSCRIBER: JsonSchema = {
  type: 'object',
  properties: Object.assign({}, ...AREAS.flatMap(({ subscribers = [] }) => subscribers.map((one) => one.properties))),
  additionalProperties: false,
};

export interface PeerSpec {
  readonly name: string;
  readonly kind: PeerKind;
  /** Checked, with defaults filled in. */
  readonly config: Data;
}

/** Something wrong in what was written, at `path`. */
export class Mistake extends UserError {
  constructor(
    message: string,
    readonly path: Path = [],
    readonly atKey = false,
  ) {
    super(message);
  }
}

export function unknownName(what: string, name: string, known: readonly string[], path: Path = []): Mistake {
  const meant = nearest(name, known);
  const hint = meant
    ? `did you mean "${meant}"?`
    : `expected ${known.length > 0 ? `one of ${known.slice(0, 30).join(', ')}` : 'none'}`;
  return new Mistake(`unknown ${what} "${name}"; ${hint}`, path, true);
}

/** A copy of `value` that has passed the schema, with its defaults filled in. */
export function checked<Value = Data>(schema: JsonSchema, value: unknown, path: Path = []): Value {
  const copy = conform(value ?? null, SchemaCursor.of(schema));
  const [problem] = validate(schema, copy);
  if (problem) throw new Mistake(problem.message, [...path, ...problem.path], problem.atKey);
  return copy as Value;
}

/** YAML was read before its schema was known, so a number may stand where text is meant, and nothing for a map. */
function conform(value: unknown, cursor: SchemaCursor): unknown {
  if (Array.isArray(value)) return value.map((item, index) => conform(item, cursor.child(index)));
  if (isMap(value)) {
    const entries = Object.entries(value).map(([key, item]) => [key, item, cursor.child(key)] as const);
    const isLeftOut = (item: unknown, types: ReadonlySet<string>) =>
      item === undefined || (item === null && types.size > 0 && !types.has('null') && !types.has('object'));
    return Object.fromEntries(
      entries
        .filter(([, item, child]) => !isLeftOut(item, child.types()))
        .map(([key, item, child]) => [key, conform(item, child)]),
    );
  }
  if (typeof value === 'string') return value;
  const types = cursor.types();
  if (value === null) return types.has('object') && !types.has('null') ? {} : null;
  return typeof value !== 'object' && types.has('string') && !types.has(typeof value) ? String(value) : value;
}

export function checkPeers(peers: Readonly<Record<string, unknown>>): PeerSpec[] {
  return Object.entries(peers).map(([name, written]) => {
    const path = ['peers', name];
    if (!/^[A-Za-z][\w-]*$/.test(name)) throw new Mistake(`"${name}" cannot be the name of a peer`, path, true);
    if (written !== null && !isMap(written)) throw new Mistake(`the peer "${name}" must be a mapping`, path);
    const { kind: kindName = PEER_KINDS.has(name) ? name : 'sip', ...config } = written ?? {};
    const kind = PEER_KINDS.get(String(kindName));
    if (!kind) throw unknownName('kind of peer', String(kindName), [...PEER_KINDS.keys()], [...path, 'kind']);
    return { name, kind, config: checked(kind.schema, config, path) };
  });
}

export function checkSubscribers(subscribers: Readonly<Record<string, unknown>>): Map<string, Data> {
  return new Map(
    Object.entries(subscribers).map(([number, data]) => [
      plainDigits(number),
      checked(SUBSCRIBER, data, ['subscribers', number]),
    ]),
  );
}

/** The name under which a kind declares the message. */
export function declaredName(name: string, declared: readonly string[]): string {
  return /^[1-6]\d\d$/.test(name) && !declared.includes(name) ? 'STATUS' : name;
}

export function checkSending(kind: PeerKind, name: string, details: unknown): Data {
  const names = Object.keys(kind.sends);
  const declared = declaredName(name, names);
  if (name === 'STATUS' || !names.includes(declared)) throw unknownName('message', name, names);
  return checked(kind.sends[declared] as JsonSchema, details ?? {});
}
