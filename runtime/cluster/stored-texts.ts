import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { FOREVER, type Rows } from '../stores/store.ts';
import { RELEASE_TEXTS } from '../stores/tables.ts';

/** Far below the largest write that Cassandra takes. */
const PART_BYTES = 512 * 1024;
const AT_ONCE = 16;

/** Texts of any size in the store. */
export class StoredTexts {
  constructor(private readonly rows: Rows) {}

  async write(key: string, text: string): Promise<void> {
    const bytes = await promisify(gzip)(text, { level: 1 });
    const parts = Math.ceil(bytes.length / PART_BYTES);
    await inParallel(partNames(key, parts), (name, index) => {
      const content = bytes.subarray(index * PART_BYTES, (index + 1) * PART_BYTES);
      return this.rows.put(RELEASE_TEXTS, { name, parts, content }, FOREVER);
    });
  }

  async read(key: string): Promise<string> {
    const partOf = async (name: string) => {
      const row = await this.rows.get(RELEASE_TEXTS, name);
      if (!row?.content) throw new Error(`the store has no text ${name}`);
      return { parts: row.parts, content: row.content };
    };
    const first = await partOf(`${key}/0`);
    const rest = await inParallel(partNames(key, first.parts).slice(1), partOf);
    return (await promisify(gunzip)(Buffer.concat([first, ...rest].map(({ content }) => content)))).toString();
  }

  async remove(key: string): Promise<void> {
    const parts = (await this.rows.get(RELEASE_TEXTS, `${key}/0`))?.parts ?? 0;
    await inParallel(partNames(key, parts), (name) => this.rows.delete(RELEASE_TEXTS, name));
  }
}

function partNames(key: string, parts: number): string[] {
  return Array.from({ length: parts }, (_, index) => `${key}/${index}`);
}

/** A few at a time, so that a large deploy leaves the store to the traffic. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += AT_ONCE) {
    const batch = items.slice(start, start + AT_ONCE);
    results.push(...(await Promise.all(batch.map((item, index) => work(item, start + index)))));
  }
  return results;
}
