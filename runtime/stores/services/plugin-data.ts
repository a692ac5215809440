import type { Collection, PluginDataStore } from '../../api/stores/plugin-data.ts';
import { FOREVER, type Rows } from '../store.ts';
import { PLUGIN_DATA } from '../tables.ts';
import type { Contention } from './contention.ts';

const RETRIES = { maxRetries: 8, minRetryDelayMs: 2, maxRetryDelayMs: 50 };
const MAX_VALUE_BYTES = 1 << 20;

export class StoredPluginData implements PluginDataStore {
  constructor(
    private readonly rows: Rows,
    private readonly contention: Contention,
  ) {}

  async get<Value>(collection: Collection<Value>, key: string): Promise<Value | undefined> {
    return decode(collection, (await this.rows.get(PLUGIN_DATA, nameOf(collection, key)))?.content);
  }

  async put<Value>(collection: Collection<Value>, key: string, value: Value, ttlSeconds?: number): Promise<void> {
    const row = { name: nameOf(collection, key), content: encode(collection, value) };
    await this.rows.put(PLUGIN_DATA, row, lifetimeOf(ttlSeconds));
  }

  delete(collection: Collection<unknown>, key: string): Promise<void> {
    return this.rows.delete(PLUGIN_DATA, nameOf(collection, key));
  }

  async update<Value>(
    collection: Collection<Value>,
    key: string,
    change: (current: Value | undefined) => Value,
    ttlSeconds?: number,
  ): Promise<Value> {
    const name = nameOf(collection, key);
    const lifetime = lifetimeOf(ttlSeconds);
    const { value: outcome } = await this.contention.settle(name, RETRIES, async () => {
      const current = (await this.rows.get(PLUGIN_DATA, name))?.content;
      let value: Value;
      let content: string;
      try {
        value = change(decode(collection, current));
        content = encode(collection, value);
      } catch (error) {
        // The plugin's own error is for this caller alone, not for those in line behind it.
        return { error };
      }
      return (await this.rows.compareAndSet(PLUGIN_DATA, { name, content }, current, lifetime)) ? { value } : undefined;
    });
    if (!outcome) throw new Error(`other nodes kept changing ${name}`);
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }
}

function nameOf(collection: Collection<unknown>, key: string): string {
  return `${collection.name}/${key}`;
}

function lifetimeOf(ttlSeconds: number | undefined): number {
  if (ttlSeconds === undefined) return FOREVER;
  if (ttlSeconds > 0) return Math.ceil(ttlSeconds);
  throw new RangeError(`ttlSeconds must be above 0, not ${ttlSeconds}; leave it out to keep a value`);
}

function encode({ name, version }: Collection<unknown>, value: unknown): string {
  const content = JSON.stringify({ version, value });
  if (Buffer.byteLength(content) > MAX_VALUE_BYTES) throw new RangeError(`a value of ${name} is over 1 MiB as JSON`);
  return content;
}

function decode<Value>(collection: Collection<Value>, content: string | undefined): Value | undefined {
  if (content === undefined) return undefined;
  const { version, value } = JSON.parse(content) as { version: number; value: Value };
  if (version === collection.version) return value;
  if (collection.migrate) return collection.migrate(value, version);
  throw new Error(`a value of ${collection.name} has version ${version}, not ${collection.version}: add \`migrate\``);
}
