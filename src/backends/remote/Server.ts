import type { SortValue } from '../../engine/collecting/order.js';
import type { IndexSchema } from '../../engine/IndexSchema.js';
import type { GeoPoint } from '../../schema/terms.js';
import type { Clause } from './Clause.js';

/** The limits of one request. */
export interface Call {
  /** Milliseconds until it is given up. */
  readonly timeout: number;
  readonly signal?: AbortSignal;
}

/** One dialect. Each method throws `missingIndex` for an index that is gone, and `partial` for a partial answer. */
export interface Server {
  create(index: string, schema: IndexSchema, call: Call): Promise<void>;
  /** An index that is gone already is no error. */
  drop(index: string, call: Call): Promise<void>;
  list(prefix: string, call: Call): Promise<string[]>;
  /** Moves an alias in one step. */
  point(alias: string, index: string, call: Call): Promise<void>;
  /** Applies each write unless its document has a higher version. Returns those that were not applied. */
  write(index: string, writes: readonly Write[], version: number, call: Call): Promise<Refusal[]>;
  /** Makes all writes searchable. */
  refresh(index: string, call: Call): Promise<void>;
  optimize(index: string, call: Call): Promise<void>;
  bytes(index: string, call: Call): Promise<number>;
  select(index: string, selection: Selection, call: Call): Promise<Selected>;
}

export interface Write {
  readonly id: string;
  /** An object with at least one property. Undefined deletes the document. */
  readonly json: string | undefined;
}

export interface Refusal {
  /** An index into the writes. */
  readonly at: number;
  /** 400 blames the document, and 409 its version. */
  readonly status: number;
  readonly reason: string;
}

/** Ties break by key. A field with several values sorts by the one that comes first. */
export type Sort = { readonly descending: boolean; readonly missingFirst: boolean } & (
  | { readonly by: 'score' }
  | { readonly by: 'field'; readonly field: string }
  /** Documents that have the point also have the exact field `marker`. */
  | { readonly by: 'distance'; readonly field: string; readonly marker: string; readonly from: GeoPoint }
);

/** Sums up the matches of `query` that pass the tally's own filter. */
export type Tally = { readonly filter: Clause } & (
  | { readonly kind: 'count' }
  /** Highest count first, then by term. */
  | { readonly kind: 'terms'; readonly field: string; readonly limit: number; readonly prefix?: string }
  | { readonly kind: 'stats'; readonly field: string }
);

export interface Selection {
  readonly query: Clause;
  /** Narrows the hits and the total, but no tally. */
  readonly hitFilter?: Clause;
  readonly size: number;
  readonly sort?: readonly Sort[];
  /** A place in the order. `inclusive` lets the document that is just there be the first hit. */
  readonly after?: { readonly values: readonly SortValue[]; readonly key: string; readonly inclusive: boolean };
  /** The stored fields to return. */
  readonly stored?: readonly string[];
  readonly tallies?: readonly Tally[];
  readonly withTotal?: boolean;
  /** Milliseconds after which the server returns what it has, with `timedOut`. */
  readonly timeLimit?: number;
}

/** Keys and terms are as the server has them. */
export interface ServerHit {
  readonly key: string;
  readonly score: number;
  readonly values: readonly SortValue[];
  readonly stored: Readonly<Record<string, string | undefined>>;
}

export interface Tallied {
  /** Of documents, or for `stats` of values. */
  readonly count: number;
  readonly terms?: readonly (readonly [term: string, count: number])[];
  readonly sum?: number;
  readonly min?: number | null;
  readonly max?: number | null;
}

export interface Selected {
  readonly total: number;
  readonly hits: readonly ServerHit[];
  readonly tallies: readonly Tallied[];
  readonly timedOut: boolean;
}
