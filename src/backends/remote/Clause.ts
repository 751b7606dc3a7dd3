import type { RangeEnd } from '../../engine/planning/TermLevelQuery.js';
import type { GeoBox, SpanQuery } from '../../query/Query.js';
import type { GeoPoint } from '../../schema/terms.js';

type On<Kind, Rest = unknown> = { readonly kind: Kind; readonly field: string } & Readonly<Rest>;

interface BoolClause {
  readonly kind: 'bool';
  readonly must?: readonly Clause[];
  readonly should?: readonly Clause[];
  readonly mustNot?: readonly Clause[];
  readonly filter?: readonly Clause[];
  readonly minimumShouldMatch?: number;
}

/** A query in a server's fields and terms, with only what every dialect has. A `bool` has a positive clause. */
export type Clause =
  | { readonly kind: 'all' | 'none' }
  | { readonly kind: 'ids'; readonly ids: readonly string[] }
  | On<'term' | 'prefix', { term: string }>
  | On<'terms', { terms: readonly string[] }>
  /** In Lucene's syntax, as `printPattern` writes it. */
  | On<'regexp', { pattern: string }>
  | On<'fuzzy', { term: string; edits: number; prefixLength: number; transpositions: boolean }>
  | On<'range', { lower?: RangeEnd; upper?: RangeEnd }>
  | On<'exists'>
  /** `tokens` is written as a document's field is. */
  | On<'phrase', { tokens: string; slop: number }>
  /** The values of `span` are not yet the server's terms. */
  | On<'span', { span: SpanQuery }>
  | On<'geoDistance', { center: GeoPoint; meters: number }>
  | On<'geoBox', GeoBox>
  | BoolClause
  | { readonly kind: 'disMax'; readonly clauses: readonly Clause[]; readonly tieBreaker: number }
  /** `constant` scores `boost`; `boost` multiplies by it. */
  | { readonly kind: 'constant' | 'boost'; readonly clause: Clause; readonly boost: number };

export const ALL: Clause = { kind: 'all' };
export const NONE: Clause = { kind: 'none' };

export function every(filter: readonly Clause[], mustNot: readonly Clause[] = []): Clause {
  return filter.length + mustNot.length === 0 ? ALL : { kind: 'bool', filter: filter.length ? filter : [ALL], mustNot };
}

export function some(should: readonly Clause[]): Clause {
  return should.length < 2 ? (should[0] ?? NONE) : { kind: 'bool', should, minimumShouldMatch: 1 };
}
