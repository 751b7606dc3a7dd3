import { errors } from '../../errors.js';
import { decodeNumber } from '../../schema/numbers.js';
import { allTerms } from '../collecting/dictionaries.js';
import { ReaderCache } from '../collecting/ReaderCache.js';
import type { TermRange } from '../planning/TermLevelQuery.js';
import type { FieldReader } from '../reader.js';
import type { FacetBucket } from './options.js';

/** Sums up one field, segment after segment. */
export interface Tally<Result> {
  /** `field` has a column, and `docs` rise. */
  add(field: FieldReader, docs: Int32Array): void;
  result(): Result;
}

export interface Facet extends Tally<FacetBucket[]> {
  /** The terms that the caller has chosen; empty for no choice. */
  readonly selection: readonly TermRange[];
}

const numbers = new ReaderCache<FieldReader, Float64Array>();

/** The values of a number or date field, by ordinal. */
export function numbersOf(field: FieldReader): Float64Array {
  return numbers.get(field, '', () => Float64Array.from(allTerms(field), decodeNumber));
}

/** Checks a facet's `selected`. */
export function selectedOf<Value>(path: string, { selected = [] }: { selected?: readonly Value[] }): readonly Value[] {
  if (!Array.isArray(selected)) throw errors.invalidOption(`${path}.selected`, 'a list', selected);
  return selected as readonly Value[];
}
