import type { FindOptions, Primary } from '@mikro-orm/core';
import type { IndexHit, IndexSearchOptions } from '../engine/search.js';
import type { PropertyPath } from '../mapping/options.js';

/** Tells the compiler of fields that are named unlike any property: `[SearchFieldNames]?: 'titleExact' | 'all'`. */
export const SearchFieldNames = Symbol('SearchFieldNames');

/** The names that can be fields of an entity. */
export type SearchFieldName<T> =
  PropertyPath<T> | (T extends { [SearchFieldNames]?: infer Names } ? Names & string : never);

/** Options of `search`. `Hint` is inferred from `populate`. */
export interface SearchOptions<T extends object, Hint extends string = never>
  extends IndexSearchOptions<SearchFieldName<T>>, Pick<FindOptions<T, Hint>, 'populate' | 'schema'> {
  /** `false` returns hits with no entities. */
  hydrate?: boolean;
}

/** One match. `Entity` is undefined with `hydrate: false`. */
export interface SearchHit<T, Entity = T> extends Omit<IndexHit, 'key'> {
  entity: Entity;
  /** The primary key; a tuple for a composite one. */
  key: Primary<T>;
}

export interface SearchResult<T, Entity = T> {
  /** The number of all matches. */
  total: number;
  /** Managed entities of the caller's entity manager, best first. */
  results: Exclude<Entity, undefined>[];
  hits: SearchHit<T, Entity>[];
  /** Whether `timeout` ended the search early. */
  timedOut: boolean;
}

/** Options of the upkeep methods. */
export interface UpkeepOptions {
  /** The database schema, as in `em.find`. Default: the entity manager's. */
  schema?: string;
}

export interface ReindexOptions extends UpkeepOptions {
  /** Called after each batch of rows. */
  onProgress?: (progress: ReindexProgress) => void;
  /** Stops the rebuild; the old index stays. */
  signal?: AbortSignal;
}

export interface ReindexProgress {
  entity: string;
  /** The rows read so far. */
  done: number;
  /** The rows that there were at the start. */
  total: number;
}

export interface VerifyOptions extends UpkeepOptions {
  /** Re-indexes the rows that differ, and no others. */
  repair?: boolean;
  signal?: AbortSignal;
}

/** Names a row. */
export interface RowReference {
  entity: string;
  key: unknown;
}

/** How an index differed from the database. */
export interface VerifyReport {
  /** Rows that the index lacks. */
  missing: RowReference[];
  /** Rows that the index holds in an older state. */
  stale: RowReference[];
  /** Rows that only the index still holds. */
  orphaned: RowReference[];
}

export interface SearchStats {
  /** The journal rows that some index has yet to checkpoint. */
  journalRows: number;
  indexes: IndexStats[];
}

export interface IndexStats {
  entity: string;
  /** The rows that a search can find. */
  documents: number;
  bytes: number;
  segments: readonly { readonly documents: number; readonly deleted: number; readonly bytes: number }[];
  /** The rows that could not be indexed. */
  failed: (RowReference & { message: string })[];
}
