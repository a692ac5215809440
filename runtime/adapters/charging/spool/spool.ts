import { join } from 'node:path';
import type { GatewayContext } from '../../../gateway/subsystem.ts';

/** A Diameter request that must reach its server, even if this process does not live to see it. */
export interface Spooled {
  readonly request: Buffer;
  /** The peer that should get it, since it may have seen it before. */
  readonly peer?: string | undefined;
  readonly mayHaveArrived?: boolean;
  /** The request is a debit, which is to be refunded if it turns out to be granted. */
  readonly undo?: boolean;
  /** The debit's answer, if that is known. */
  readonly answer?: Buffer | undefined;
}

/** Requests by number. Changes with no `await` between them reach the disk together, or not at all. */
export interface Shelf {
  /** What was on the shelf when it was opened. */
  readonly found: { readonly first: number; readonly last: number; readonly count: number };
  get(id: number): Spooled | undefined;
  /** Settles once the entry would survive a crash, or the disk has refused it. It never rejects. */
  put(id: number, entry: Spooled): Promise<void>;
  remove(id: number): void;
}

export interface Spool {
  shelf(name: string): Shelf;
  /** Why entries are being kept in memory instead. */
  readonly fault: string | undefined;
  close(): Promise<void>;
}

export const EMPTY_SHELF = { first: 1, last: 0, count: 0 };

export async function openSpool(name: string, { dataDirectory, node, host, log }: GatewayContext): Promise<Spool> {
  if (dataDirectory === undefined) return { shelf: memoryShelf, fault: undefined, close: async () => {} };
  const { DiskSpool } = await import('./disk-spool.ts');
  return DiskSpool.open(join(dataDirectory, name, String(node.id)), host.clock, log);
}

function memoryShelf(): Shelf {
  const entries = new Map<number, Spooled>();
  return {
    found: EMPTY_SHELF,
    get: (id) => entries.get(id),
    put: async (id, entry) => void entries.set(id, entry),
    remove: (id) => entries.delete(id),
  };
}
