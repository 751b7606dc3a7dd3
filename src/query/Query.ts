/** A value that a query compares with. Dates and bigints are held as text, so that a query survives JSON. */
export type QueryValue = string | number | boolean;

export interface AllQuery {
  readonly kind: 'all';
}

/** One exact term or value; not analyzed. */
export interface TermQuery {
  readonly kind: 'term';
  readonly field: string;
  readonly value: QueryValue;
}

/** The words of a text. Without a field, they are looked for in the search's default fields. */
export interface MatchQuery {
  readonly kind: 'match';
  readonly field?: string;
  readonly text: string;
  readonly operator?: 'and' | 'or';
}

/** The words of a text, next to each other and in order. */
export interface PhraseQuery {
  readonly kind: 'phrase';
  readonly field?: string;
  readonly text: string;
}

export interface BoolQuery {
  readonly kind: 'bool';
  readonly must?: readonly Query[];
  readonly should?: readonly Query[];
  readonly mustNot?: readonly Query[];
  /** Like `must`, but adds nothing to the score. */
  readonly filter?: readonly Query[];
}

/** A query: frozen plain data that survives JSON. Build one with `q` or `parseQuery`. */
export type Query = AllQuery | TermQuery | MatchQuery | PhraseQuery | BoolQuery;
