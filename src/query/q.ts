import { types } from 'node:util';
import type { GeoPoint } from '../schema/terms.js';
import type {
  BoolQuery,
  DisMaxQuery,
  FuzzyQuery,
  GeoBox,
  MatchQuery,
  PhraseQuery,
  Query,
  QueryValue,
  SpanNearQuery,
  SpanNotQuery,
  SpanQuery,
} from './Query.js';

type Value = QueryValue | bigint | Date;
type Bounds = { readonly [Bound in 'gt' | 'gte' | 'lt' | 'lte']?: Value | null };
type Options<Node> = Omit<Node, 'kind' | 'field' | 'text'>;

/** What JSON would lose becomes text, and a list becomes a frozen copy. */
function plain(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value);
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (types.isDate(value)) return value.toJSON() ?? String(value);
  return Array.isArray(value) ? Object.freeze(value.map(plain)) : value;
}

/** A frozen node without its unset properties. Its shape is checked when it is searched with. */
export function node<Node extends Query = Query>(kind: Node['kind'], properties: object): Node {
  const result: Record<string, unknown> = { kind };
  for (const [name, value] of Object.entries(properties)) {
    if (value !== undefined && value !== null && name !== 'kind') result[name] = plain(value);
  }
  return Object.freeze(result) as unknown as Node;
}

/**
 * Builds queries.
 *
 * ```ts
 * q.bool({ must: [q.match('body', 'annual report')], filter: [q.range('salary', { gte: 100 })] });
 * ```
 */
export const q = Object.freeze({
  /** Every document. */
  all: (): Query => node('all', {}),

  /** One exact term or value; not analyzed. A partial date such as `'2024-03'` is all of that time. */
  term: (field: string, value: Value): Query => node('term', { field, value }),

  /** Any of some exact terms or values, all with the same score. */
  terms: (field: string, values: readonly Value[]): Query => node('terms', { field, values }),

  /** The words of a text. */
  match: (field: string, text: string, options: Options<MatchQuery> = {}): Query =>
    node('match', { field, text, ...options }),

  /** The words of a text, in order. */
  phrase: (field: string, text: string, options: Options<PhraseQuery> = {}): Query =>
    node('phrase', { field, text, ...options }),

  /** A phrase whose last word is unfinished. */
  phrasePrefix: (field: string, text: string, options: Options<PhraseQuery> = {}): Query =>
    node('phrasePrefix', { field, text, ...options }),

  /** The terms that start with `text`. */
  prefix: (field: string, text: string): Query => node('prefix', { field, text }),

  /** The terms that fit a pattern: `?` is one character, `*` is any number, and `\` escapes. */
  wildcard: (field: string, pattern: string): Query => node('wildcard', { field, text: pattern }),

  /** The terms that a regular expression matches from end to end. */
  regexp: (field: string, pattern: string): Query => node('regexp', { field, text: pattern }),

  /** The terms within some edits of `text`; the nearest rank first. */
  fuzzy: (field: string, text: string, options: Options<FuzzyQuery> = {}): Query =>
    node('fuzzy', { field, text, ...options }),

  /** Numbers, dates or terms between bounds. A bound that is left out or null is open. */
  range: (field: string, bounds: Bounds): Query => node('range', { field, ...bounds }),

  /** The documents that have a value in the field. */
  exists: (field: string): Query => node('exists', { field }),

  /** Combines queries; their scores add up. */
  bool: (clauses: Options<BoolQuery>): Query => node('bool', { ...clauses }),

  /** Any of some queries, scored by the best plus `tieBreaker` times the others. */
  disMax: (queries: readonly Query[], options: Pick<DisMaxQuery, 'tieBreaker'> = {}): Query =>
    node('disMax', { queries, ...options }),

  /** Multiplies a query's scores. */
  boost: (query: Query, factor: number): Query => node('boost', { query, factor }),

  /** Gives all of a query's matches one score: 1 by default. */
  constantScore: (query: Query, score?: number): Query => node('constantScore', { query, score }),

  /** The places of one exact term; not analyzed. */
  spanTerm: (field: string, value: string): SpanQuery => node<SpanQuery>('spanTerm', { field, value }),

  /** Spans with at most `slop` positions between them; in order, unless `inOrder` is false. */
  spanNear: (clauses: readonly SpanQuery[], options: Pick<SpanNearQuery, 'slop' | 'inOrder'> = {}): SpanQuery =>
    node<SpanQuery>('spanNear', { clauses, ...options }),

  /** The spans of any clause. */
  spanOr: (clauses: readonly SpanQuery[]): SpanQuery => node<SpanQuery>('spanOr', { clauses }),

  /** The spans of `include` that no span of `exclude` overlaps, or comes within `pre` before or `post` after. */
  spanNot: (include: SpanQuery, exclude: SpanQuery, options: Pick<SpanNotQuery, 'pre' | 'post'> = {}): SpanQuery =>
    node<SpanQuery>('spanNot', { include, exclude, ...options }),

  /** The spans that end within the field's first `end` positions. */
  spanFirst: (query: SpanQuery, end: number): SpanQuery => node<SpanQuery>('spanFirst', { query, end }),

  /** The points at most `meters` from `center`, along the Earth's surface. */
  geoDistance: (field: string, center: GeoPoint, meters: number): Query =>
    node('geoDistance', { field, center: Object.freeze({ lat: center?.lat, lon: center?.lon }), meters }),

  /** The points in a box. With `west` above `east`, it crosses the date line. */
  geoBox: (field: string, box: GeoBox): Query => node('geoBox', { field, ...box }),
});
