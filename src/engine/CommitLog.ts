import { withoutReleases } from '../analysis/signature.js';
import { hasCode } from '../errors.js';
import { commitOf, newBlobName, obsoleteBlobs, randomId, type CommitId } from '../storage/blobNames.js';
import type { Storage } from '../storage/Storage.js';
import { engineErrors } from './errors.js';
import { blobsOf, readCommit, writeCommit, type Commit } from './segments/commits.js';
import type { Snapshot } from './segments/Snapshot.js';

/**
 * The commits of an index that is used alone, where the storage's own head says which one is current. The first head,
 * of generation 0, names no blob. It fixes the index's id before any blob is written, so that whatever a killed first
 * commit leaves is known to be this index's, and is cleared away.
 */
export class CommitLog {
  /** A commit whose swap failed in a way that leaves open whether it took place. */
  private inDoubt: Commit | undefined;

  private constructor(
    private readonly storage: Storage,
    private readonly fields: Commit['fields'],
    private last: Commit | undefined,
    /** The fields that were first written under another release of their analysis. */
    readonly outdatedFields: readonly string[],
  ) {}

  /**
   * Fields may come and go, but one that the stored index has must be defined the same way. An upgrade of Node or of a
   * stemmer is no reason to refuse: it changes few terms if any, and the index may be the only copy of its documents.
   */
  static async open(storage: Storage, fields: Commit['fields']): Promise<CommitLog> {
    const last = await readHeadCommit(storage);
    const stored = new Map(Object.entries(last?.fields ?? {}));
    const changed = Object.keys(fields).filter(name => stored.has(name) && stored.get(name) !== fields[name]);
    const redefined = changed.filter(name => withoutReleases(stored.get(name)!) !== withoutReleases(fields[name]));
    if (redefined.length > 0) throw engineErrors.mismatch(redefined);
    // The stored signatures stay, as the terms that were written under them do.
    return new CommitLog(storage, { ...fields, ...last?.fields }, last, changed);
  }

  get snapshot(): Snapshot | undefined {
    return this.last?.snapshot;
  }

  /** One call at a time. After a failure, the storage holds either the last commit or this one, whole. */
  async commit(snapshot: Snapshot): Promise<void> {
    const { storage, fields } = this;
    if (snapshot === this.last?.snapshot && !this.inDoubt) return;
    const head = await this.ownHead();
    const { index, generation } = commitOf(head)!;
    const id = { index, generation: generation + 1 };
    // A blob that has gone missing is still open here, so it can be written again.
    const present = new Set(await storage.blobs.list());
    const blobNames = new Map([...(this.last?.blobNames ?? [])].filter(([, name]) => present.has(name)));
    const commit = (this.inDoubt = await writeCommit(storage.blobs, id, { snapshot, fields }, { blobNames }));
    const won = await storage.swapHead(head, commit.manifest);
    this.inDoubt = undefined;
    if (won) this.last = commit;
    // Failing to tidy up fails no commit; the next one tries again.
    await this.tidy(id, commit, won).catch(() => undefined);
    if (!won) throw engineErrors.commitConflict();
  }

  /** The storage's head, which must be the one that this log has read or written. */
  private async ownHead(): Promise<string> {
    const { storage } = this;
    let head = await storage.readHead();
    if (head === undefined && this.last === undefined) {
      await storage.swapHead(undefined, newBlobName({ index: randomId(), generation: 0 }, 'manifest'));
      head = await storage.readHead();
    }
    if (this.inDoubt && head === this.inDoubt.manifest) this.last = this.inDoubt;
    if (head === undefined || manifestOf(head) !== this.last?.manifest) throw engineErrors.commitConflict();
    return head;
  }

  private async tidy(id: CommitId, commit: Commit, won: boolean): Promise<void> {
    const { blobs } = this.storage;
    const used = blobsOf(commit);
    await blobs.delete(
      won
        ? obsoleteBlobs(await blobs.list(), id, used)
        : [...used].filter(name => commitOf(name)?.generation === id.generation),
    );
  }
}

/** Undefined when nothing was committed yet. */
export function manifestOf(head: string | undefined): string | undefined {
  return head !== undefined && commitOf(head)?.generation === 0 ? undefined : head;
}

async function readHeadCommit(storage: Storage): Promise<Commit | undefined> {
  for (;;) {
    const manifest = manifestOf(await storage.readHead());
    try {
      return manifest === undefined ? undefined : await readCommit(storage.blobs, manifest);
    } catch (error) {
      // A newer commit may have cleared away the blobs while they were being read.
      if (!hasCode(error, 'CORRUPT_INDEX') || (await storage.readHead()) === manifest) throw error;
    }
  }
}
