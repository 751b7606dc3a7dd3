import type { Vocabulary } from '../../analysis/Vocabulary.js';
import type { Work } from '../merging/slices.js';

/** About a millisecond of terms. */
const STEP = 8192;
const INSERTION_SORT_LIMIT = 24;
/** One bucket per byte, after one for terms that have ended. */
const BUCKETS = 257;
const bucketEnds = new Int32Array(BUCKETS);

/** Sorts distinct term ids by their bytes, with a radix sort from the first byte on. */
export function* sortTerms(ids: Int32Array, vocabulary: Vocabulary): Work<void> {
  if (ids.length <= INSERTION_SORT_LIMIT) return insertionSort(ids, 0, ids.length, 0, vocabulary);
  const copy = new Int32Array(ids.length);
  const buckets = new Uint16Array(ids.length);
  // A stack rather than recursion: long terms can share thousands of bytes.
  const pending = [0, ids.length, 0];
  for (; pending.length > 0; yield) sortSome(ids, pending, copy, buckets, vocabulary);
}

function sortSome(ids: Int32Array, pending: number[], copy: Int32Array, buckets: Uint16Array, vocabulary: Vocabulary) {
  const { bytes, offsets } = vocabulary;
  for (let work = 0; pending.length > 0 && work < STEP;) {
    const depth = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    work += end - start;
    if (end - start <= INSERTION_SORT_LIMIT) {
      insertionSort(ids, start, end, depth, vocabulary);
      continue;
    }
    bucketEnds.fill(0);
    for (let i = start; i < end; i++) {
      const id = (copy[i] = ids[i]);
      const at = offsets[id] + depth;
      bucketEnds[(buckets[i] = at < offsets[id + 1] ? bytes[at] + 1 : 0)]++;
    }
    for (let bucket = 0, from = start; bucket < BUCKETS; bucket++) {
      const size = bucketEnds[bucket];
      if (size > 1) pending.push(from, from + size, depth + 1);
      bucketEnds[bucket] = from += size;
    }
    for (let i = start; i < end; i++) ids[--bucketEnds[buckets[i]]] = copy[i];
  }
}

function insertionSort(ids: Int32Array, start: number, end: number, depth: number, vocabulary: Vocabulary): void {
  for (let i = start + 1; i < end; i++) {
    const id = ids[i];
    let at = i;
    for (; at > start && precedes(id, ids[at - 1], depth, vocabulary); at--) ids[at] = ids[at - 1];
    ids[at] = id;
  }
}

function precedes(a: number, b: number, depth: number, { bytes, offsets }: Vocabulary): boolean {
  const aEnd = offsets[a + 1];
  const bEnd = offsets[b + 1];
  let aAt = offsets[a] + depth;
  let bAt = offsets[b] + depth;
  for (; aAt < aEnd && bAt < bEnd; aAt++, bAt++) if (bytes[aAt] !== bytes[bAt]) return bytes[aAt] < bytes[bAt];
  return bAt < bEnd;
}
