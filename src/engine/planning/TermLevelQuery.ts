import type { GeoBox, SpanQuery } from '../../query/Query.js';
import type { GeoPoint } from '../../schema/terms.js';
import type { IndexField } from '../IndexSchema.js';

interface Leaf<Kind> {
  readonly kind: Kind;
  readonly field: IndexField;
  /** The field's own boost times those of the queries around the leaf. */
  readonly boost: number;
}

/** One position of a phrase: any of `terms`, or any term that starts with `prefix`. */
export interface PhraseWord {
  readonly terms: readonly string[];
  readonly prefix?: string;
  /** From 0, rising. A position that is left out is a removed word. */
  readonly position: number;
}

export interface RangeEnd {
  readonly term: string;
  readonly inclusive: boolean;
}

/** A missing end is open. */
export interface TermRange {
  readonly lower?: RangeEnd;
  readonly upper?: RangeEnd;
}

/** Leaves that stand for a set of terms. Their matches all score `boost`, but for those of `fuzzy`. */
export type MultiTermLeaf =
  | (Leaf<'terms'> & { readonly terms: readonly string[] })
  | (Leaf<'prefix'> & { readonly text: string })
  | (Leaf<'wildcard'> & { readonly text: string })
  | (Leaf<'regexp'> & { readonly text: string })
  | (Leaf<'fuzzy'> & {
      readonly text: string;
      readonly edits: number;
      readonly prefixLength: number;
      readonly transpositions: boolean;
    })
  | (Leaf<'range'> & { readonly lower?: RangeEnd; readonly upper?: RangeEnd })
  | (Leaf<'geoDistance'> & { readonly center: GeoPoint; readonly meters: number })
  | (Leaf<'geoBox'> & GeoBox);

export type TermLevelLeaf =
  | (Leaf<'term'> & { readonly term: string })
  | (Leaf<'phrase'> & {
      readonly words: readonly PhraseWord[];
      readonly slop: number;
      /** What to search for, rather than fail, when the last word has too many completions. */
      readonly fallback?: TermLevelQuery;
    })
  | (Leaf<'span'> & { readonly span: SpanQuery })
  | Leaf<'exists'>
  | MultiTermLeaf;

/**
 * A query after analysis: fields are resolved, texts are terms, and boosts have reached the leaves. It is immutable
 * and depends on no segment, so it can be kept and planned again.
 */
export type TermLevelQuery =
  | TermLevelLeaf
  | { readonly kind: 'all'; readonly boost: number }
  | { readonly kind: 'constantScore'; readonly query: TermLevelQuery; readonly boost: number }
  | {
      readonly kind: 'bool';
      readonly must: readonly TermLevelQuery[];
      readonly should: readonly TermLevelQuery[];
      readonly mustNot: readonly TermLevelQuery[];
      readonly filter: readonly TermLevelQuery[];
      /** How many of `should` must match; at least 1 when there is no `must` and no `filter`. */
      readonly minimumShouldMatch: number;
    }
  | {
      readonly kind: 'disMax';
      readonly queries: readonly TermLevelQuery[];
      readonly tieBreaker: number;
      /** Whether every match of a query outranks all that match only later ones. */
      readonly ranked: boolean;
    };

export type NodeOf<Kind> = Extract<TermLevelQuery, { kind: Kind }>;

const NONE: readonly TermLevelQuery[] = Object.freeze([]);

export const NOTHING: TermLevelQuery = atLeast(1, NONE);

export function atLeast(minimumShouldMatch: number, should: readonly TermLevelQuery[]): NodeOf<'bool'> {
  return { kind: 'bool', must: NONE, should, mustNot: NONE, filter: NONE, minimumShouldMatch };
}

/** Nested unions become one, so that pruning sees each leaf. */
export function anyOf(clauses: readonly TermLevelQuery[]): TermLevelQuery {
  if (clauses.length === 1) return clauses[0];
  return atLeast(
    1,
    clauses.some(isUnion) ? clauses.flatMap(clause => (isUnion(clause) ? clause.should : clause)) : clauses,
  );
}

/** `must` is not empty. */
export function allOf(must: readonly TermLevelQuery[], should = NONE): TermLevelQuery {
  if (must.length === 1 && should.length === 0) return must[0];
  return { kind: 'bool', must, should, mustNot: NONE, filter: NONE, minimumShouldMatch: 0 };
}

export function bestOf(queries: readonly TermLevelQuery[], tieBreaker = 0): TermLevelQuery {
  return queries.length === 1 ? queries[0] : { kind: 'disMax', queries, tieBreaker, ranked: false };
}

export function ranked(...queries: TermLevelQuery[]): TermLevelQuery {
  return { kind: 'disMax', queries, tieBreaker: 0, ranked: true };
}

function isUnion(query: TermLevelQuery): query is NodeOf<'bool'> {
  if (query.kind !== 'bool' || query.minimumShouldMatch !== 1) return false;
  return query.must.length + query.mustNot.length + query.filter.length === 0;
}

/** The leaves that a match can be said to match: all but those under a `mustNot`. */
export function positiveLeaves(query: TermLevelQuery): TermLevelLeaf[] {
  switch (query.kind) {
    case 'all':
      return [];
    case 'constantScore':
      return positiveLeaves(query.query);
    case 'bool':
      return [...query.must, ...query.should, ...query.filter].flatMap(positiveLeaves);
    case 'disMax':
      return query.queries.flatMap(positiveLeaves);
    default:
      return [query];
  }
}
