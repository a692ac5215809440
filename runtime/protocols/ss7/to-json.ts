import { messageOf } from '../../host/errors.ts';

export type Description = Record<string, unknown>;

/** A layer that cannot be read is shown as it came, with the reason. */
export function orHex(bytes: Buffer, describe: (bytes: Buffer) => unknown): unknown {
  try {
    return describe(bytes);
  } catch (error) {
    return { hex: bytes.toString('hex'), error: messageOf(error) };
  }
}

/** A decoded value with its octets in hexadecimal, and nothing that is unset. */
export function toJson(value: unknown): unknown {
  if (Buffer.isBuffer(value)) return value.toString('hex');
  if (Array.isArray(value)) return value.map(toJson);
  if (typeof value !== 'object' || value === null) return value;
  const json: Description = {};
  for (const [name, member] of Object.entries(value)) if (member !== undefined) json[name] = toJson(member);
  return json;
}
