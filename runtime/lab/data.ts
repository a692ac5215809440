import type { Data } from './peer.ts';

export function isMap(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !Buffer.isBuffer(value);
}

/** `over` on top of `base`: maps are merged, a null takes an entry away, and anything else replaces. */
export function merge(base: Data, over: Data): Data {
  const merged = { ...base };
  for (const [key, value] of Object.entries(over)) {
    const under = merged[key];
    if (value === null && under !== undefined) delete merged[key];
    else merged[key] = isMap(under) && isMap(value) ? merge(under, value) : value;
  }
  return merged;
}

/** A number without its plus and separators. */
export function plainDigits(number: string | number): string {
  return String(number).replace(/[-+.() ]/g, '');
}

/** Bytes become hexadecimal text, and big integers their digits. */
export function toJson(data: unknown): string {
  return JSON.stringify(data, function (this: Data, key, value) {
    const original = this[key];
    if (Buffer.isBuffer(original)) return original.toString('hex');
    return typeof value === 'bigint' ? String(value) : value;
  });
}
