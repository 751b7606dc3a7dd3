import { types } from 'node:util';
import type { BoolQuery, MatchQuery, Query, QueryValue } from './Query.js';

function plain(value: QueryValue | bigint | Date): QueryValue {
  if (types.isDate(value)) return value.toJSON();
  return typeof value === 'bigint' ? String(value) : value;
}

/** Builds queries. */
export const q = {
  all: (): Query => Object.freeze({ kind: 'all' }),

  term: (field: string, value: QueryValue | bigint | Date): Query =>
    Object.freeze({ kind: 'term', field, value: plain(value) }),

  match: (field: string, text: string, options: Pick<MatchQuery, 'operator'> = {}): Query =>
    Object.freeze({ kind: 'match', field, text, ...options }),

  phrase: (field: string, text: string): Query => Object.freeze({ kind: 'phrase', field, text }),

  bool: (clauses: Omit<BoolQuery, 'kind'>): Query => {
    const lists = Object.entries(clauses).map(([occur, list]) => [occur, Object.freeze([...list])] as const);
    return Object.freeze({ kind: 'bool', ...Object.fromEntries(lists) });
  },
};
