import type { SearchErrorCode, SearchErrorDetails } from '../../errors.js';
import type { Query } from '../../query/Query.js';
import type { IndexSchemaOptions } from '../IndexSchema.js';
import type { IndexSearchOptions, IndexSearchResult } from '../search.js';

export interface WorkerSettings {
  readonly owner: string;
  readonly schema: IndexSchemaOptions;
  readonly cacheSize: number;
  /** This worker's slice of every segment is number `slice` of `slices`. */
  readonly slice: number;
  readonly slices: number;
}

/** Threads share memory and file descriptors, so nothing is copied for a search. Equal ids mean equal content. */
export interface SharedSegment {
  readonly id: number;
  readonly content: Uint8Array | { readonly name: string; readonly descriptor: number; readonly size: number };
  readonly deleted?: { readonly id: number; readonly words: Int32Array };
}

export interface SearchRequest {
  readonly segments: readonly SharedSegment[];
  readonly query: string | Query;
  readonly options: IndexSearchOptions;
  readonly sliced: boolean;
  /** By `Date.now()`, so that waiting for the worker counts too. */
  readonly deadline: number | undefined;
  /** Its only byte is set when the search is cancelled. */
  readonly cancelled: Uint8Array | undefined;
}

/** Replies come in the order of the requests. */
export type SearchReply =
  | { readonly result: IndexSearchResult }
  | { readonly code: SearchErrorCode; readonly message: string; readonly details: SearchErrorDetails };
