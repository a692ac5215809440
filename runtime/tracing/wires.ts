import { messageOf } from '../host/errors.ts';
import { AREAS } from '../lab/areas.ts';
import { toJson } from '../lab/data.ts';

const WIRES = new Map(AREAS.flatMap(({ wires = [] }) => wires.map((wire) => [wire.protocol, wire])));

export function decodeWire(protocol: string, bytes: Buffer): unknown {
  try {
    return JSON.parse(toJson(WIRES.get(protocol)?.decode(bytes) ?? null));
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** Nothing is kept of a message in which the text cannot be found. */
export function hideText(protocol: string, bytes: Buffer): Buffer | undefined {
  try {
    return WIRES.get(protocol)?.hideText?.(Buffer.from(bytes));
  } catch {
    return undefined;
  }
}
