import { grow } from '../../analysis/grow.js';
import { singleOrdinals } from '../collecting/singleOrdinals.js';
import type { FieldReader } from '../reader.js';

/** One field's values in some documents. The next call of `valuesOf` overwrites them. */
export interface MatchedValues {
  /** Document after document, rising within each. */
  readonly ordinals: Int32Array;
  /** For each, the ordinal before it in the same document, or -1. Undefined when no document has two. */
  readonly previous: Int32Array | undefined;
}

let ordinalBuffer: Int32Array = new Int32Array(16);

/** `field` must have a column. */
export function valuesOf(field: FieldReader, docs: Int32Array): MatchedValues {
  const single = singleOrdinals(field);
  if (single === null) return severalValuesOf(field, docs);
  const ordinals = (ordinalBuffer = grow(ordinalBuffer, docs.length));
  let count = 0;
  for (let i = 0; i < docs.length; i++) {
    const ordinal = single[docs[i]];
    ordinals[count] = ordinal;
    count += ~ordinal >>> 31; // No branch: whether a value is missing is hard to predict.
  }
  return { ordinals: ordinals.subarray(0, count), previous: undefined };
}

function severalValuesOf(field: FieldReader, docs: Int32Array): MatchedValues {
  const column = field.column()!;
  let count = 0;
  for (let i = 0; i < docs.length; i++) count += column.start(docs[i] + 1) - column.start(docs[i]);
  const ordinals = (ordinalBuffer = grow(ordinalBuffer, count)).subarray(0, count);
  const previous = new Int32Array(count);
  for (let i = 0, at = 0; i < docs.length; i++) {
    for (let index = column.start(docs[i]), end = column.start(docs[i] + 1), last = -1; index < end; index++, at++) {
      previous[at] = last;
      ordinals[at] = last = column.ordinal(index);
    }
  }
  return { ordinals, previous };
}

/** How many of `docs` are in each of `size` groups. A document is in the group `groups[doc]`, or in none for -1. */
export function countGroups(groups: Int32Array, size: number, docs: Int32Array): Int32Array {
  const counts = new Int32Array(size + 1);
  for (let i = 0; i < docs.length; i++) counts[(groups[docs[i]] + 1) | 0]++;
  return counts.subarray(1);
}

/** How many of `docs` have each of the field's terms. */
export function countTerms(field: FieldReader, docs: Int32Array): Int32Array {
  const single = singleOrdinals(field);
  if (single !== null) return countGroups(single, field.termCount, docs);
  const { ordinals } = severalValuesOf(field, docs);
  const counts = new Int32Array(field.termCount);
  for (let i = 0; i < ordinals.length; i++) counts[ordinals[i]]++;
  return counts;
}
