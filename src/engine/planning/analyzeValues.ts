import type { QueryValue, RangeQuery } from '../../query/Query.js';
import { parseDate } from '../../schema/dates.js';
import { encodeNumber } from '../../schema/numbers.js';
import { compareTerms, TERM_CODECS } from '../../schema/terms.js';
import type { IndexField } from '../IndexSchema.js';
import type { RangeEnd, TermLevelQuery } from './TermLevelQuery.js';

/** The first and the last term that a value stands for; they differ for a partial date. */
export function termsOf(field: IndexField, value: QueryValue): readonly [string, string] | undefined {
  if (field.type === 'date') {
    const span = parseDate(value);
    return span && [encodeNumber(span.first)!, encodeNumber(span.last)!];
  }
  const typed = field.type === 'boolean' && typeof value === 'string' ? value.toLowerCase() : value;
  const term = TERM_CODECS[field.type].encode(typed);
  return term === undefined ? undefined : [term, term];
}

/** Undefined for a value that the field does not take. */
export function equalTo(field: IndexField, value: QueryValue, boost: number): TermLevelQuery | undefined {
  const [first, last] = termsOf(field, value) ?? [];
  if (first === undefined) return undefined;
  if (first === last) return { kind: 'term', field, term: first, boost };
  return {
    kind: 'range',
    field,
    lower: { term: first, inclusive: true },
    upper: { term: last!, inclusive: true },
    boost,
  };
}

/** The field takes each of the bounds. A partial date is wholly in or wholly out. */
export function rangeOf(field: IndexField, { gt, gte, lt, lte }: RangeQuery, boost: number): TermLevelQuery {
  const end = (value: QueryValue | undefined, side: 0 | 1, inclusive: boolean): RangeEnd | undefined => {
    if (value === undefined) return undefined;
    const term = termsOf(field, value)![side];
    return { term: field.searchAnalyzer?.normalize(term) ?? term, inclusive };
  };
  const lower = tighter(end(gt, 1, false), end(gte, 0, true), 1);
  const upper = tighter(end(lt, 0, false), end(lte, 1, true), -1);
  return { kind: 'range', field, lower, upper, boost };
}

function tighter(
  exclusive: RangeEnd | undefined,
  inclusive: RangeEnd | undefined,
  inward: 1 | -1,
): RangeEnd | undefined {
  if (!exclusive || !inclusive) return exclusive ?? inclusive;
  return compareTerms(inclusive.term, exclusive.term) * inward > 0 ? inclusive : exclusive;
}
