import { isMap } from '../lab/data.ts';
import type { Difference } from './results.ts';

type Test = (operand: unknown, actual: unknown) => boolean;

const OPERATORS: Readonly<Record<string, Test>> = {
  contains: (operand, actual) =>
    Array.isArray(actual)
      ? actual.some((item) => matches(operand, item))
      : isScalar(actual) && String(actual).includes(String(operand)),
  matches: (operand, actual) => itemsOf(actual).some((item) => new RegExp(String(operand)).test(String(item))),
  not: (operand, actual) => !matches(operand, actual),
  atLeast: (operand, actual) => isScalar(actual) && Number(actual) >= Number(operand),
  atMost: (operand, actual) => isScalar(actual) && Number(actual) <= Number(operand),
};

export function matches(expected: unknown, actual: unknown): boolean {
  return compare(expected, actual).length === 0;
}

/** Where `actual` is not as `expected` says. What `expected` does not name is not looked at. */
export function compare(expected: unknown, actual: unknown, path = ''): Difference[] {
  const differs = () => [{ path, expected: show(expected), actual: show(actual) }];
  const inside = (key: string | number) => (path ? `${path}.${key}` : String(key));
  if (expected === null || expected === undefined) return actual === undefined || actual === null ? [] : differs();
  if (Array.isArray(expected)) {
    const items = isScalar(actual) ? [actual] : actual;
    if (!Array.isArray(items) || items.length !== expected.length) return differs();
    return expected.flatMap((item, index) => compare(item, items[index], inside(index)));
  }
  if (!isMap(expected)) return isScalar(actual) && textOf(expected) === textOf(actual) ? [] : differs();
  if (isOperator(expected)) {
    return Object.entries(expected).every(([name, operand]) => OPERATORS[name]?.(operand, actual)) ? [] : differs();
  }
  if (!isMap(actual)) return differs();
  return Object.entries(expected).flatMap(([key, value]) => compare(value, entryOf(actual, key), inside(key)));
}

export function isOperator(expected: object): boolean {
  const keys = Object.keys(expected);
  return keys.length > 0 && keys.every((key) => Object.hasOwn(OPERATORS, key));
}

/** Names match in any case, as SIP headers and fields do. */
function entryOf(map: Record<string, unknown>, key: string): unknown {
  if (Object.hasOwn(map, key)) return map[key];
  const lowerCase = key.toLowerCase();
  return Object.entries(map).find(([name]) => name.toLowerCase() === lowerCase)?.[1];
}

function isScalar(value: unknown): boolean {
  return Buffer.isBuffer(value) || (value !== undefined && typeof value !== 'object');
}

function itemsOf(value: unknown): unknown[] {
  return [value].flat().filter(isScalar);
}

function textOf(value: unknown): string {
  return Buffer.isBuffer(value) ? value.toString('hex') : String(value).replace(/^\+(?=\d+$)/, '');
}

export function show(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (Buffer.isBuffer(value)) return value.toString('hex');
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (!isMap(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${entries.map(([key, item]) => `${key}: ${show(item)}`).join(', ')} }`;
}
