import { errors } from '../../errors.js';
import { decodeNumber } from '../../schema/numbers.js';
import { allTerms, countBefore, termReader } from '../collecting/dictionaries.js';
import { ReaderCache } from '../collecting/ReaderCache.js';
import type { FieldReader } from '../reader.js';
import type { MatchedValues } from './matchedValues.js';
import type { FacetBucket } from './options.js';

/** Sums up one field, segment after segment. */
export interface Tally<Result> {
  add(field: FieldReader, values: MatchedValues): void;
  result(): Result;
}

export interface Facet extends Tally<FacetBucket[]> {
  /** The terms that the caller has chosen; empty for no choice. */
  readonly selection: readonly TermRange[];
}

/** A missing end is open. */
export interface TermRange {
  readonly lower?: { readonly term: string; readonly included: boolean };
  readonly upper?: { readonly term: string; readonly included: boolean };
}

/** The first ordinal in a range, and the first past it. */
export function ordinalsIn(field: FieldReader, { lower, upper }: TermRange): [number, number] {
  const termAt = termReader(field);
  return [
    lower ? countBefore(field.termCount, termAt, lower.term, !lower.included) : 0,
    upper ? countBefore(field.termCount, termAt, upper.term, upper.included) : field.termCount,
  ];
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
