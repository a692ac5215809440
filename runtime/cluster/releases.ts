import type { CanaryPlan } from '../admin/cluster-wire.ts';
import type { AuditEntry } from '../admin/wire.ts';
import { UserError } from '../host/errors.ts';
import type { Random } from '../host/host.ts';
import type { Origin } from '../project/live/live-project.ts';
import type { Announcement } from '../project/live/sharing.ts';
import { changedPaths, type Hashes, type Snapshot } from '../project/snapshot.ts';
import { FOREVER, type Rows } from '../stores/store.ts';
import { RELEASES } from '../stores/tables.ts';
import { inParallel, StoredTexts } from './stored-texts.ts';

const FORMAT_VERSION = 1;
const ROW = 'current';

/** What the cluster runs. */
export interface Release {
  readonly version: number;
  /** Of its own text. Keys are never used twice, so this also tells one release from the next. */
  readonly key: string;
  readonly action: AuditEntry['action'];
  readonly origin: Origin;
  readonly revision: string;
  readonly hashes: Hashes;
  readonly canary?: { readonly plan: CanaryPlan; readonly hashes: Hashes };
  /** Where each file's text is stored, by its hash. */
  readonly keys: Readonly<Record<string, string>>;
}

/** The cluster's release in the store. Of two nodes that change it at once, a compare-and-set lets one win. */
export class Releases {
  private readonly texts: StoredTexts;

  constructor(
    private readonly rows: Rows,
    private readonly random: Random,
  ) {
    this.texts = new StoredTexts(rows);
  }

  async currentKey(): Promise<string | undefined> {
    return (await this.rows.get(RELEASES, ROW))?.manifest;
  }

  async read(key: string): Promise<Release> {
    const release: Release = JSON.parse(await this.texts.read(key));
    if (release.version > FORMAT_VERSION)
      throw new UserError('a later version of Signalbox has deployed to the cluster');
    return release;
  }

  /** Makes `known` into the files that `hashes` names, reading only those that differ. */
  async filesOf(release: Release, hashes: Hashes, known: Snapshot): Promise<Snapshot> {
    const changes = await inParallel(changedPaths(known.hashes, hashes), async (path) => {
      const hash = hashes[path];
      return [path, hash ? await this.texts.read(release.keys[hash] as string) : null] as const;
    });
    return known.with(Object.fromEntries(changes));
  }

  /** Stores the texts that `previous` lacks, and puts a release in its place, unless another has taken it. */
  async replace(
    previous: Release | undefined,
    { action, origin, live, canary }: Announcement,
  ): Promise<Release | undefined> {
    const key = this.random.token();
    const keys: Record<string, string> = {};
    const added = new Map<string, string>();
    for (const { hashes, files } of canary ? [live, canary.snapshot] : [live]) {
      for (const [path, hash] of Object.entries(hashes)) {
        const stored = previous?.keys[hash];
        keys[hash] = stored ?? `${key}-${hash}`;
        if (!stored) added.set(keys[hash], files[path] as string);
      }
    }
    const release: Release = {
      version: FORMAT_VERSION,
      key,
      action,
      origin,
      revision: live.revision,
      hashes: live.hashes,
      canary: canary && { plan: canary.plan, hashes: canary.snapshot.hashes },
      keys,
    };
    added.set(key, JSON.stringify(release));
    await inParallel([...added], ([name, text]) => this.texts.write(name, text));

    const isSet = await this.rows.compareAndSet(RELEASES, { name: ROW, manifest: key }, previous?.key, FOREVER);
    // Under contention Cassandra may say "not applied" of a write that another node's attempt completed for it,
    // so a loser leaves its texts: a little waste is better than a release without files.
    if (!isSet && (await this.currentKey()) !== key) return undefined;
    if (previous) this.discard(previous, release);
    return release;
  }

  /** Nothing can come to need these again: a text that returns is stored under a new key. */
  private discard(previous: Release, next: Release): void {
    const unused = Object.entries(previous.keys).flatMap(([hash, key]) => (next.keys[hash] ? [] : key));
    inParallel([previous.key, ...unused], (key) => this.texts.remove(key)).catch(() => {});
  }
}
