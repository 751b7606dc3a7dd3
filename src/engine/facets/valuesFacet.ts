import { checkOptionNames, errors } from '../../errors.js';
import type { FieldType } from '../../schema/field.js';
import { decodeDecimal, decodeNumber, encodeNumber } from '../../schema/numbers.js';
import { compareTerms, TERM_CODECS } from '../../schema/terms.js';
import { allTerms, termReader } from '../collecting/dictionaries.js';
import { ReaderCache } from '../collecting/ReaderCache.js';
import type { FieldReader } from '../reader.js';
import { selectedOf, type Facet } from './Facet.js';
import { countTerms } from './matchedValues.js';
import type { FacetBucket, ValuesFacet } from './options.js';

/** The terms of a dictionary up to this size are decoded once. */
const FEW_TERMS = 1024;
const decoded = new ReaderCache<FieldReader, string[]>();

/** Highest count first, then by value. `path` names the option in messages. */
export function valuesFacet(path: string, type: FieldType, options: ValuesFacet): Facet {
  checkOptionNames(options, ['limit', 'selected']);
  const { limit = 100 } = options;
  if (!(Number.isInteger(limit) || limit === Infinity) || limit < 0) {
    throw errors.invalidOption(`${path}.limit`, 'a whole number from 0 up', limit);
  }
  const codec = TERM_CODECS[type];
  const totals = new Map<string, number>();
  return {
    selection: selectedOf(path, options).map(value => {
      const term = codec.encode(value);
      if (term === undefined) throw errors.invalidOption(`${path}.selected`, `a list, each ${codec.expected}`, value);
      return { lower: { term, inclusive: true }, upper: { term, inclusive: true } };
    }),

    add(field, docs) {
      const counts = countTerms(field, docs);
      const terms = field.termCount <= FEW_TERMS ? decoded.get(field, '', () => allTerms(field)) : undefined;
      const termAt = terms ? (ordinal: number) => terms[ordinal] : termReader(field);
      for (let ordinal = 0; ordinal < counts.length; ordinal++) {
        if (counts[ordinal] === 0) continue;
        const term = termAt(ordinal);
        totals.set(term, (totals.get(term) ?? 0) + counts[ordinal]);
      }
    },

    result: () =>
      [...totals]
        .sort((a, b) => b[1] - a[1] || compareTerms(a[0], b[0]))
        .slice(0, limit)
        .map(([term, count]) => ({ value: valueOf(type, term), count })),
  };
}

export function valueOf(type: FieldType, term: string): FacetBucket['value'] {
  if (type === 'number' && encodeNumber(decodeNumber(term)) !== term) return decodeDecimal(term);
  return TERM_CODECS[type].decode(term) as FacetBucket['value'];
}
