import { types } from 'node:util';
import { checkOptionNames, errors } from '../../errors.js';
import { parseDate } from '../../schema/dates.js';
import type { FieldType } from '../../schema/field.js';
import { encodeNumber } from '../../schema/numbers.js';
import { TERM_CODECS } from '../../schema/terms.js';
import { singleOrdinals } from '../collecting/singleOrdinals.js';
import type { TermRange } from '../planning/TermLevelQuery.js';
import { ordinalsOf } from '../planning/termSets.js';
import { selectedOf, type Facet } from './Facet.js';
import { countTerms, valuesOf, type MatchedValues } from './matchedValues.js';
import type { FacetRange, FacetValue, RangesFacet } from './options.js';

/** One bucket for each range, in the order given, empty ones included. */
export function rangesFacet(path: string, type: FieldType, options: RangesFacet): Facet {
  checkOptionNames(options, ['ranges', 'selected']);
  const given: unknown = options.ranges;
  if (!Array.isArray(given)) throw errors.invalidOption(`${path}.ranges`, 'a list such as [{ lt: 10 }]', given);
  const ranges = options.ranges.map(range => toTermRange(`${path}.ranges`, type, range));
  const names = options.ranges.map(nameOf);
  const counts = ranges.map(() => 0);
  return {
    selection: selectedOf(path, options).map(name => {
      if (!names.includes(name)) throw errors.invalidOption(`${path}.selected`, `among ${names.join(', ')}`, name);
      return ranges[names.indexOf(name)];
    }),

    add(field, docs) {
      const bounds = ranges.map(range => ordinalsOf(range, field));
      if (field.termCount < docs.length && singleOrdinals(field) !== null) {
        const byTerm = countTerms(field, docs);
        bounds.forEach(([first, end], i) => (counts[i] += sumBetween(byTerm, first, end)));
      } else {
        const values = valuesOf(field, docs);
        bounds.forEach(([first, end], i) => (counts[i] += countBetween(values, first, end)));
      }
    },

    result: () => names.map((value, i) => ({ value, count: counts[i] })),
  };
}

function sumBetween(counts: Int32Array, first: number, end: number): number {
  let sum = 0;
  for (let i = first; i < end; i++) sum += counts[i];
  return sum;
}

/** Counts a document once, for the first of its ordinals in the range. Sign bits stand in for branches. */
function countBetween({ ordinals, previous }: MatchedValues, first: number, end: number): number {
  let count = 0;
  for (let i = 0; i < ordinals.length; i++) {
    const isFirst = previous === undefined ? -1 : previous[i] - first;
    count += (~(ordinals[i] - first) & (ordinals[i] - end) & isFirst) >>> 31;
  }
  return count;
}

function toTermRange(path: string, type: FieldType, range: FacetRange): TermRange {
  checkOptionNames(range, ['name', 'gt', 'gte', 'lt', 'lte']);
  const { gt, gte, lt, lte } = range;
  if ((gt !== undefined && gte !== undefined) || (lt !== undefined && lte !== undefined)) {
    throw errors.invalidOption(path, 'ranges with at most one lower and one upper bound each', range);
  }
  // A date such as '2024-03' is a span, and the bound decides which of its ends is meant.
  const bound = (value: FacetValue | undefined, inclusive: boolean, end: 'first' | 'last') => {
    if (value === undefined) return undefined;
    const term = encodeNumber(type === 'date' ? parseDate(value)?.[end] : value);
    if (term === undefined) throw errors.invalidOption(path, `bounded by ${TERM_CODECS[type].expected}`, value);
    return { term, inclusive };
  };
  return {
    lower: bound(gte, true, 'first') ?? bound(gt, false, 'last'),
    upper: bound(lte, true, 'last') ?? bound(lt, false, 'first'),
  };
}

function nameOf({ name, gt, gte, lt, lte }: FacetRange): string {
  const text = (value: FacetValue = '*') => (types.isDate(value) ? value.toISOString() : String(value));
  return name ?? `${text(gte ?? gt)}-${text(lte ?? lt)}`;
}
