import { hasCode } from '../errors.js';
import { commitOf, obsoleteBlobs, randomId } from '../storage/blobNames.js';
import type { Storage } from '../storage/Storage.js';
import { engineErrors } from './errors.js';
import { blobsOf, readCommit, writeCommit, type Commit } from './segments/commits.js';
import type { Snapshot } from './segments/Snapshot.js';

/** The commits of an index that is used alone, where the storage's own head says which one is current. */
export class CommitLog {
  private constructor(
    private readonly storage: Storage,
    private readonly fields: Commit['fields'],
    private last: Commit | undefined,
  ) {}

  /** Fields may come and go, but one that the stored index has must be written the same way. */
  static async open(storage: Storage, fields: Commit['fields']): Promise<CommitLog> {
    const last = await readHeadCommit(storage);
    const stored = new Map(Object.entries(last?.fields ?? {}));
    const changed = Object.keys(fields).filter(name => stored.has(name) && stored.get(name) !== fields[name]);
    if (changed.length > 0) throw engineErrors.mismatch(changed);
    return new CommitLog(storage, { ...last?.fields, ...fields }, last);
  }

  get snapshot(): Snapshot | undefined {
    return this.last?.snapshot;
  }

  /** One call at a time. After a failure, the last commit is still whole and current. */
  async commit(snapshot: Snapshot): Promise<void> {
    const { storage, last, fields } = this;
    if (snapshot === last?.snapshot) return;
    const { index, generation } = (last && commitOf(last.manifest)) ?? { index: randomId(), generation: 0 };
    const id = { index, generation: generation + 1 };
    const commit = await writeCommit(storage.blobs, id, { snapshot, fields }, last);
    if (!(await storage.swapHead(last?.manifest, commit.manifest))) {
      await storage.blobs.delete([...blobsOf(commit)].filter(name => commitOf(name)?.generation === id.generation));
      throw engineErrors.commitConflict();
    }
    this.last = commit;
    await storage.blobs.delete(obsoleteBlobs(await storage.blobs.list(), id, blobsOf(commit)));
  }
}

async function readHeadCommit(storage: Storage): Promise<Commit | undefined> {
  for (;;) {
    const head = await storage.readHead();
    try {
      return head === undefined ? undefined : await readCommit(storage.blobs, head);
    } catch (error) {
      // A newer commit may have cleared away the blobs while they were being read.
      if (!hasCode(error, 'CORRUPT_INDEX') || (await storage.readHead()) === head) throw error;
    }
  }
}
