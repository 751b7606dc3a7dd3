import type { Restriction } from '../engine/collecting/restriction.js';
import type { IndexSchema } from '../engine/IndexSchema.js';
import type { IndexSearchOptions, JointResult, MatchingKeys } from '../engine/search.js';
import type { Query } from '../query/Query.js';
import type { Document } from '../schema/document.js';
import type { CommitId } from '../storage/blobNames.js';
import type { BlobStore } from '../storage/Storage.js';
import type { IndexContents } from './IndexContents.js';

export { IndexSchema } from '../engine/IndexSchema.js';
export type { JointResult, MatchingKeys, Restriction };

/** What holds and searches documents. Nothing above this interface knows which back end runs. */
export interface SearchBackend {
  /** Changes whenever stored indexes stop being readable or comparable; part of every fingerprint. */
  readonly signature: string;
  /** A new, empty index. It may keep scratch data beside `blobs`, and writes no blob. */
  create(schema: IndexSchema, blobs: BlobStore): IndexEditor;
  /** Opens what `IndexView.save` wrote. What `previous` holds already is not read again. */
  load(schema: IndexSchema, blobs: BlobStore, manifest: string, previous?: SavedIndex): Promise<SavedIndex>;
  /** Refuses the options that it cannot honor, before anyone waits for an index. */
  checkOptions?(options: IndexSearchOptions): void;
  /** Ranks the matches of one or more indexes together. A field that only some have matches nothing in the others. */
  search(targets: readonly SearchTarget[], query: string | Query, options: IndexSearchOptions): Promise<JointResult>;
  /** For each target, what the query and `within` match, before any facet's selection. */
  matchingKeys(
    targets: readonly SearchTarget[],
    query: string | Query,
    options: IndexSearchOptions,
  ): Promise<MatchingKeys[]>;
  /** The `total` of each of up to a thousand queries, for a back end that can do better than a search for each. */
  countEach?(
    targets: readonly SearchTarget[],
    queries: readonly (string | Query)[],
    options: IndexSearchOptions,
  ): Promise<number[]>;
  /** Absent where the back end cannot show its terms and postings. */
  contents?(view: IndexView): IndexContents;
}

/** An index, and the part of it that a caller may see. */
export interface SearchTarget {
  readonly view: IndexView;
  readonly restriction?: Restriction;
}

/** An index at one moment. */
export interface IndexView {
  /** The keys of the documents that have any of these links. */
  keysLinkedTo(links: readonly string[]): Promise<string[]>;
  /** Each document's note; undefined where there is no document. */
  notes(keys: readonly string[]): Promise<(string | undefined)[]>;
  /** Every key, in batches, dormant documents' included. */
  keys(): AsyncIterable<string[]> | Iterable<string[]>;
  statistics(): Promise<IndexStatistics>;
  /** Starts changes of its own from this view, which stays as it is. */
  edit(): IndexEditor;
  /** Makes the view durable. What `previous` holds already is not written again. */
  save(blobs: BlobStore, id: CommitId, previous?: SavedIndex): Promise<SavedIndex>;
}

export interface IndexEditor {
  /** Applies all that it can, and returns the documents that it could not index. */
  write(documents: readonly Document[], deletedKeys: readonly string[]): Promise<RejectedDocument[]>;
  /** The index with every change so far. Later changes leave that view as it is. */
  view(): Promise<IndexView>;
  /** Forgets all changes and goes on from `view`. */
  reset(view: IndexView): void;
  /** Tidies the index; `fully` spares no effort. Writes may go on meanwhile, but not another `compact`. */
  compact(fully?: boolean): Promise<void>;
}

export interface SavedIndex {
  readonly manifest: string;
  readonly view: IndexView;
  /** All the blobs that it needs. */
  readonly blobs: ReadonlySet<string>;
}

export interface RejectedDocument {
  readonly document: Document;
  readonly error: unknown;
}

export interface IndexStatistics {
  /** The documents that a search can find. */
  readonly documents: number;
  readonly bytes: number;
  readonly segments: readonly { readonly documents: number; readonly deleted: number; readonly bytes: number }[];
}
