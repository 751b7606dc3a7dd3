import { countEach } from '../engine/collecting/countEach.js';
import type { Source } from '../engine/collecting/Matches.js';
import type { IndexSchema } from '../engine/IndexSchema.js';
import { IndexWriter } from '../engine/IndexWriter.js';
import { Slice } from '../engine/merging/slices.js';
import { matchingKeys, search, searchJointly } from '../engine/search.js';
import { blobsOf, readCommit, writeCommit, type Commit } from '../engine/segments/commits.js';
import { keysLinkedTo, keysOf, noteOf, type Snapshot } from '../engine/segments/Snapshot.js';
import type { Document } from '../schema/document.js';
import type { CommitId } from '../storage/blobNames.js';
import type { BlobStore, FileStore } from '../storage/Storage.js';
import type {
  IndexEditor,
  IndexStatistics,
  IndexView,
  RejectedDocument,
  SavedIndex,
  SearchBackend,
  SearchTarget,
} from './SearchBackend.js';
import { SnapshotContents } from './SnapshotContents.js';

const KEY_BATCH = 1000;

/** The engine of this package, in this process. */
export const embeddedBackend: SearchBackend = {
  signature: 'embedded/1',

  create: (schema, blobs) => emptyView(schema, blobs).edit(),

  async load(schema, blobs, manifest, previous) {
    const commit = await readCommit(blobs, manifest, commitOf(previous));
    return saved(commit, new EmbeddedView(schema, commit.snapshot, blobs.files));
  },

  search: async (targets, query, options) => searchJointly(targets.map(toSource), query, options),

  matchingKeys: async (targets, query, options) => matchingKeys(targets.map(toSource), query, options),

  countEach: async (targets, queries, options) => countEach(targets.map(toSource), queries, options),

  contents: view => new SnapshotContents((view as EmbeddedView).snapshot),
};

export function emptyView(schema: IndexSchema, blobs: BlobStore): IndexView {
  return new EmbeddedView(schema, [], blobs.files);
}

function toSource({ view, restriction }: SearchTarget): Source {
  const { schema, snapshot } = view as EmbeddedView;
  return { schema, segments: snapshot, restriction };
}

interface SavedCommit extends SavedIndex {
  readonly commit: Commit;
}

function saved(commit: Commit, view: IndexView): SavedCommit {
  return { manifest: commit.manifest, view, blobs: blobsOf(commit), commit };
}

function commitOf(index: SavedIndex | undefined): Commit | undefined {
  return (index as SavedCommit | undefined)?.commit;
}

class EmbeddedView implements IndexView {
  constructor(
    readonly schema: IndexSchema,
    readonly snapshot: Snapshot,
    readonly files: FileStore | undefined,
  ) {}

  async keysLinkedTo(links: readonly string[]): Promise<string[]> {
    return keysLinkedTo(this.snapshot, links);
  }

  async notes(keys: readonly string[]): Promise<(string | undefined)[]> {
    return keys.map(key => noteOf(this.snapshot, key));
  }

  *keys(): Iterable<string[]> {
    let batch: string[] = [];
    for (const key of keysOf(this.snapshot)) {
      if (batch.push(key) < KEY_BATCH) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
  }

  async statistics(): Promise<IndexStatistics> {
    const segments = this.snapshot.map(({ reader, liveCount }) => ({
      documents: liveCount,
      deleted: reader.size - liveCount,
      bytes: reader.source.size,
    }));
    const { total } = search(this.schema, this.snapshot, '', { limit: 0 });
    return { documents: total, bytes: segments.reduce((sum, { bytes }) => sum + bytes, 0), segments };
  }

  edit(): IndexEditor {
    return new EmbeddedEditor(this);
  }

  async save(blobs: BlobStore, id: CommitId, previous?: SavedIndex): Promise<SavedIndex> {
    const content = { snapshot: this.snapshot, fields: this.schema.signatures() };
    return saved(await writeCommit(blobs, id, content, commitOf(previous)), this);
  }
}

class EmbeddedEditor implements IndexEditor {
  private readonly writer: IndexWriter;
  /** It spans calls, since a driver that answers at once never lets the event loop turn between them. */
  private readonly slice = new Slice();

  constructor(private latest: EmbeddedView) {
    this.writer = new IndexWriter(latest.schema, latest.snapshot, { files: latest.files });
  }

  async write(documents: readonly Document[], deletedKeys: readonly string[]): Promise<RejectedDocument[]> {
    const rejected: RejectedDocument[] = [];
    for (const key of deletedKeys) {
      if (this.writer.isFull) await this.writer.flush();
      this.writer.delete(key);
    }
    for (const document of documents) {
      if (this.writer.isFull) await this.writer.flush();
      else if (this.slice.isOver) await this.slice.next();
      try {
        this.writer.put(document);
      } catch (error) {
        rejected.push({ document, error });
      }
    }
    return rejected;
  }

  async view(): Promise<IndexView> {
    const snapshot = await this.writer.flush();
    if (snapshot !== this.latest.snapshot)
      this.latest = new EmbeddedView(this.latest.schema, snapshot, this.latest.files);
    return this.latest;
  }

  reset(view: IndexView): void {
    this.latest = view as EmbeddedView;
    this.writer.reset(this.latest.snapshot);
  }

  compact(fully = false): Promise<void> {
    return fully ? this.writer.optimize() : this.writer.merge();
  }
}
