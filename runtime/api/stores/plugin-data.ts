import { defineService } from '../service.ts';

/** A plugin's own keys and values. Values are stored as JSON. */
export interface Collection<Value> {
  readonly name: string;
  /** Stored with each value. Raise it when the shape of the values changes. */
  readonly version: number;
  /** Reads a value that another version wrote. Without it, reading such a value fails. */
  migrate?(value: unknown, storedVersion: number): Value;
}

export function defineCollection<Value>(collection: Collection<Value>): Collection<Value> {
  if (!/^[\w.-]{1,64}$/.test(collection.name)) {
    throw new Error(`a collection's name is 1 to 64 letters, digits, dots or dashes, not "${collection.name}"`);
  }
  return collection;
}

/** Without `ttlSeconds`, a value stays until it is deleted. */
export interface PluginDataStore {
  get<Value>(collection: Collection<Value>, key: string): Promise<Value | undefined>;
  put<Value>(collection: Collection<Value>, key: string, value: NoInfer<Value>, ttlSeconds?: number): Promise<void>;
  delete(collection: Collection<unknown>, key: string): Promise<void>;
  /**
   * Replaces a value by compare-and-set, and returns the new one. `change` runs again if another session or node
   * wrote first, so it must have no other effect.
   */
  update<Value>(
    collection: Collection<Value>,
    key: string,
    change: (current: Value | undefined) => NoInfer<Value>,
    ttlSeconds?: number,
  ): Promise<Value>;
}

export const PluginData = defineService<PluginDataStore>({
  name: 'pluginData',
  summary: "A plugin's own data, kept in the gateway's store.",
});
