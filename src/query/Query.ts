import type { GeoPoint } from '../schema/terms.js';

/** A value that a query compares with. Dates and bigints are held as text, so that a query survives JSON. */
export type QueryValue = string | number | boolean;

/** A count, a share such as `'75%'`, or with a minus sign how many may be missing. */
export type MinimumShouldMatch = number | `${number}%`;

/** Without a field, a query looks in the search's default fields. */
interface InField {
  readonly field?: string;
}

export interface AllQuery {
  readonly kind: 'all';
}

/** One exact term or value; not analyzed. */
export interface TermQuery {
  readonly kind: 'term';
  readonly field: string;
  readonly value: QueryValue;
}

/** Any of some exact terms or values, all with the same score. */
export interface TermsQuery {
  readonly kind: 'terms';
  readonly field: string;
  readonly values: readonly QueryValue[];
}

/** The words of a text. */
export interface MatchQuery extends InField {
  readonly kind: 'match';
  readonly text: string;
  /** Default: `'or'`. */
  readonly operator?: 'and' | 'or';
  readonly minimumShouldMatch?: MinimumShouldMatch;
  /** Tolerates typos. Default: the search's option. */
  readonly fuzzy?: boolean;
  /** Treats the last word as unfinished. */
  readonly prefix?: boolean;
}

/** The words of a text, in order. In a `phrasePrefix` the last one is unfinished. */
export interface PhraseQuery extends InField {
  readonly kind: 'phrase' | 'phrasePrefix';
  readonly text: string;
  /** How many moves the words may be out of place. Default: 0. */
  readonly slop?: number;
}

/** The terms that start with `text`, or that fit it as a pattern. */
export interface PatternQuery extends InField {
  readonly kind: 'prefix' | 'wildcard' | 'regexp';
  readonly text: string;
}

/** The terms within some edits of `text`. */
export interface FuzzyQuery extends InField {
  readonly kind: 'fuzzy';
  readonly text: string;
  /** 0, 1 or 2. Default: 2. */
  readonly edits?: number;
  /** How many leading characters must be right. Default: 0. */
  readonly prefixLength?: number;
  /** Whether swapping two neighbours is one edit. Default: `true`. */
  readonly transpositions?: boolean;
}

export interface RangeQuery extends InField {
  readonly kind: 'range';
  readonly gt?: QueryValue;
  readonly gte?: QueryValue;
  readonly lt?: QueryValue;
  readonly lte?: QueryValue;
}

export interface ExistsQuery {
  readonly kind: 'exists';
  readonly field: string;
}

export interface BoolQuery {
  readonly kind: 'bool';
  readonly must?: readonly Query[];
  readonly should?: readonly Query[];
  readonly mustNot?: readonly Query[];
  /** Like `must`, but adds nothing to the score. */
  readonly filter?: readonly Query[];
  /** Default: 0 beside a `must` or a `filter`, else 1. */
  readonly minimumShouldMatch?: MinimumShouldMatch;
}

/** Any of some queries, scored by the best plus `tieBreaker` times the others. */
export interface DisMaxQuery {
  readonly kind: 'disMax';
  readonly queries: readonly Query[];
  readonly tieBreaker?: number;
}

export interface BoostQuery {
  readonly kind: 'boost';
  readonly query: Query;
  readonly factor: number;
}

export interface ConstantScoreQuery {
  readonly kind: 'constantScore';
  readonly query: Query;
  /** Default: 1. */
  readonly score?: number;
}

/** The places of one exact term; not analyzed. */
export interface SpanTermQuery {
  readonly kind: 'spanTerm';
  readonly field: string;
  readonly value: string;
}

export interface SpanNearQuery {
  readonly kind: 'spanNear';
  readonly clauses: readonly SpanQuery[];
  /** How many positions may lie between the clauses, in all. Default: 0. */
  readonly slop?: number;
  /** Default: `true`. */
  readonly inOrder?: boolean;
}

export interface SpanOrQuery {
  readonly kind: 'spanOr';
  readonly clauses: readonly SpanQuery[];
}

/** The spans of `include` that no span of `exclude` overlaps, or comes within `pre` before or `post` after. */
export interface SpanNotQuery {
  readonly kind: 'spanNot';
  readonly include: SpanQuery;
  readonly exclude: SpanQuery;
  readonly pre?: number;
  readonly post?: number;
}

/** The spans that end within the first `end` positions. */
export interface SpanFirstQuery {
  readonly kind: 'spanFirst';
  readonly query: SpanQuery;
  readonly end: number;
}

/** A query for stretches of positions in one text field. */
export type SpanQuery = SpanTermQuery | SpanNearQuery | SpanOrQuery | SpanNotQuery | SpanFirstQuery;

export interface GeoDistanceQuery {
  readonly kind: 'geoDistance';
  readonly field: string;
  readonly center: GeoPoint;
  readonly meters: number;
}

/** Edges in degrees, included. With `west` above `east`, the box crosses the date line. */
export interface GeoBox {
  readonly south: number;
  readonly west: number;
  readonly north: number;
  readonly east: number;
}

export interface GeoBoxQuery extends GeoBox {
  readonly kind: 'geoBox';
  readonly field: string;
}

/** A query: frozen plain data that survives JSON. Build one with `q` or `parseQuery`. */
export type Query =
  | AllQuery
  | TermQuery
  | TermsQuery
  | MatchQuery
  | PhraseQuery
  | PatternQuery
  | FuzzyQuery
  | RangeQuery
  | ExistsQuery
  | BoolQuery
  | DisMaxQuery
  | BoostQuery
  | ConstantScoreQuery
  | SpanQuery
  | GeoDistanceQuery
  | GeoBoxQuery;
