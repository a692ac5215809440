import type { Catalogue, JsonSchema } from '../../dsl/catalogue.ts';
import type { Path } from '../../dsl/text/schema-walk.ts';
import { messageOf } from '../host/errors.ts';
import { parseDuration } from '../lab/behaviour.ts';
import { checked, checkSending, declaredName, Mistake, type PeerSpec, unknownName } from '../lab/checks.ts';
import { isMap, merge } from '../lab/data.ts';
import type { Data } from '../lab/peer.ts';
import { EXPECTATION, type Expectation } from './expectation.ts';

export type Step =
  | { readonly verb: 'sends'; readonly peer: string; readonly name: string; readonly details: Data }
  | {
      readonly verb: 'receives';
      readonly peer: string;
      readonly name: string;
      readonly details: Data;
      readonly withinMs: number;
    }
  | { readonly verb: 'receives no'; readonly peer: string; readonly name: string | undefined; readonly details: Data }
  | { readonly verb: 'becomes' | 'has'; readonly peer: string; readonly details: Data }
  | { readonly verb: 'hangs up'; readonly peers: readonly string[] }
  | { readonly verb: 'wait'; readonly durationMs: number }
  | { readonly verb: 'expect'; readonly details: Expectation };

export interface StepContext {
  readonly peers: readonly PeerSpec[];
  readonly catalogue: Catalogue;
  readonly fields: readonly { readonly name: string }[];
}

const VERBS = ['sends', 'receives', 'becomes', 'has', 'hangs'];
const MAP: JsonSchema = { type: 'object' };

export function isExpectation({ verb }: Step): boolean {
  return verb === 'receives' || verb === 'receives no' || verb === 'has' || verb === 'expect';
}

/** Reads and checks one step. The path of a `Mistake` leads into `details`. */
export function parseStep(text: string, details: unknown, context: StepContext): Step {
  const [first = '', ...words] = text.trim().split(/\s+/);
  if (first === 'wait') return { verb: 'wait', durationMs: durationOf(words.join('') || details) };
  checkPatterns(details, []);
  if (first === 'expect' && words.length === 0) return { verb: 'expect', details: checkExpectation(details, context) };
  const names = context.peers.map(({ name }) => name);
  const [verb = '', ...rest] = words;
  if (verb === 'hangs' && rest.join() === 'up' && first === 'everyone') return { verb: 'hangs up', peers: names };
  if (!verb && !names.includes(first)) throw unknownName('step', first, ['expect', 'wait']);
  const { name: peer, kind, config = {} } = context.peers.find(({ name }) => name === first) ?? {};
  if (!peer || !kind) throw unknownName('peer', first, names);
  if (!VERBS.includes(verb)) throw unknownName('verb', verb, VERBS);

  const [name = '', negated] = rest;
  const receivable = (message: string) => {
    if (message !== 'STATUS' && kind.receives.includes(declaredName(message, kind.receives))) return message;
    throw unknownName('message', message, kind.receives);
  };
  const map = () => checked(MAP, details);
  if (verb === 'hangs' && rest.join() === 'up') return { verb: 'hangs up', peers: [peer] };
  if (verb === 'becomes') checked(kind.schema, merge(config, map()));
  if ((verb === 'becomes' || verb === 'has') && rest.length === 0)
    return { verb, peer, details: notEmpty(map(), verb) };
  if (verb === 'sends' && rest.length === 1) return { verb, peer, name, details: checkSending(kind, name, details) };
  if (verb === 'receives' && rest.join() === 'nothing')
    return { verb: 'receives no', peer, name: undefined, details: {} };
  if (verb === 'receives' && name === 'no' && negated && rest.length === 2) {
    const { within, ...wanted } = map();
    if (within !== undefined) throw new Mistake('put a "wait" step before this one instead', ['within'], true);
    return { verb: 'receives no', peer, name: receivable(negated), details: wanted };
  }
  if (verb === 'receives' && rest.length === 1) {
    const { within = '0s', ...wanted } = map();
    return { verb, peer, name: receivable(name), details: wanted, withinMs: durationOf(within, ['within']) };
  }
  throw new Mistake(
    `"${text}" is not a step; write it like "${peer} sends INVITE" or "${peer} receives 200"`,
    [],
    true,
  );
}

function durationOf(written: unknown, path: Path = []): number {
  const durationMs = parseDuration(String(written));
  if (Number.isNaN(durationMs))
    throw new Mistake(`"${written ?? ''}" is not a time with a unit, such as 500ms or 32s`, path);
  return durationMs;
}

function notEmpty<Details extends object>(details: Details, verb: string): Details {
  const isEmpty = (value: unknown) => isMap(value) && Object.keys(value).length === 0;
  const says = ([key, value]: [string, unknown]) =>
    key !== 'session' && !isEmpty(value) && !(['ran', 'notRan'].includes(key) && String(value) === '');
  if (verb === 'becomes' || Object.entries(details).some(says)) return details;
  throw new Mistake(`this "${verb}" says nothing`, [], true);
}

function checkPatterns(value: unknown, path: Path): void {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Object.entries(value)) {
    try {
      if (key === 'matches' && typeof item === 'string') new RegExp(item);
    } catch (error) {
      throw new Mistake(messageOf(error), [...path, key]);
    }
    checkPatterns(item, [...path, key]);
  }
}

/** A misspelt name under `notRan` would always pass, so each name must exist. */
function checkExpectation(details: unknown, { catalogue, fields }: StepContext): Expectation {
  const expectation = notEmpty(checked<Expectation>(EXPECTATION, details), 'expect');
  const feature = (name: string, path: Path) => {
    const found = catalogue.features.find((one) => [one.name, ...one.aliases].some((known) => sameName(known, name)));
    if (found) return found;
    throw unknownName(
      'feature',
      name,
      catalogue.features.map((one) => one.name),
      path,
    );
  };
  for (const key of ['ran', 'notRan'] as const) {
    const names = expectation[key];
    if (names) expectation[key] = [names].flat().map((name, index) => feature(name, [key, index]).name);
  }
  const fieldNames = fields.map(({ name }) => name);
  for (const name of Object.keys(expectation.fields ?? {})) {
    if (!fieldNames.some((known) => sameName(known, name)))
      throw unknownName('field', name, fieldNames, ['fields', name]);
  }
  const counters = Object.entries(expectation.counters ?? {}).flatMap(([key, value]) => {
    const [name = '', counter] = key.split(/\.(.*)/);
    const owner = feature(name, ['counters', key]);
    if (counter === undefined && !isMap(value))
      throw new Mistake(`name the counter, as in "${name}.Started"`, ['counters', key], true);
    return Object.entries(counter === undefined ? (value as Data) : { [counter]: value }).map(([own, count]) => {
      if (!Object.hasOwn(owner.counters, own))
        throw unknownName('counter', own, Object.keys(owner.counters), ['counters', key, own]);
      return [`${owner.name}.${own}`, count];
    });
  });
  return { ...expectation, counters: Object.fromEntries(counters) };
}

function sameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}
