import { grow } from '../../analysis/grow.js';
import { decodeUtf8 } from '../../analysis/utf8.js';
import type { Vocabulary } from '../../analysis/Vocabulary.js';
import { runAtOnce } from '../merging/slices.js';
import { sortTerms } from '../segments/sortTerms.js';

/** Owns the vocabulary's per-term counters, which are all 0 between two inversions. */
const COUNTERS = {};

/** One field's distinct terms in byte order, each with its positions. It is filled again for each document. */
export class TermTable {
  size = 0;
  /** Ids in the vocabulary, by ordinal. */
  ids: Int32Array = new Int32Array(16);
  /** The positions of the term `ordinal` run from `starts[ordinal]` to `starts[ordinal + 1]`. */
  starts: Int32Array = new Int32Array(16);
  positions: Int32Array = new Int32Array(16);

  constructor(readonly vocabulary: Vocabulary) {}

  get byteSize(): number {
    return this.ids.byteLength + this.starts.byteLength + this.positions.byteLength;
  }

  /** A counting sort of the first `count` tokens. */
  invert(terms: Int32Array, positions: Int32Array, count: number): void {
    const counters = this.vocabulary.memo(COUNTERS);
    const ids = (this.ids = grow(this.ids, Math.min(count, this.vocabulary.size)));
    let size = 0;
    for (let i = 0; i < count; i++) if (counters[terms[i]]++ === 0) ids[size++] = terms[i];
    this.size = size;
    runAtOnce(sortTerms(ids.subarray(0, size), this.vocabulary));

    const starts = (this.starts = grow(this.starts, size + 1));
    for (let ordinal = 0; ordinal < size; ordinal++) {
      starts[ordinal + 1] = starts[ordinal] + counters[ids[ordinal]];
      counters[ids[ordinal]] = starts[ordinal];
    }
    const grouped = (this.positions = grow(this.positions, count));
    for (let i = 0; i < count; i++) grouped[counters[terms[i]]++] = positions[i];
    for (let ordinal = 0; ordinal < size; ordinal++) counters[ids[ordinal]] = 0;
  }

  text(ordinal: number): string {
    const { bytes, offsets } = this.vocabulary;
    return decodeUtf8(bytes, offsets[this.ids[ordinal]], offsets[this.ids[ordinal] + 1]);
  }

  /** The ordinal of the first term at or after the first `length` of `target`; `size` when there is none. */
  seek(target: Uint8Array, length: number): number {
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = (low + high) >>> 1;
      if (compareTerm(this.vocabulary, this.ids[middle], target, length) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function compareTerm({ bytes, offsets }: Vocabulary, id: number, target: Uint8Array, length: number): number {
  const start = offsets[id];
  const own = offsets[id + 1] - start;
  for (let i = 0; i < own && i < length; i++) if (bytes[start + i] !== target[i]) return bytes[start + i] - target[i];
  return own - length;
}
