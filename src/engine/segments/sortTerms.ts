import type { TermList } from '../../analysis/TermList.js';
import type { Work } from '../merging/slices.js';

/** About a millisecond of terms. */
const STEP = 8192;
const INSERTION_SORT_LIMIT = 32;
/** A digit is a byte plus one, or 0 past the term's end. */
const DIGIT_BITS = 9;
const DIGITS_PER_HEAD = 3;
const bucketEnds = new Int32Array(257);

/** Sorts term ids by their bytes, with a radix sort from the first byte on. Equal terms keep their order. */
export function* sortTerms(ids: Int32Array, terms: TermList): Work<void> {
  if (ids.length < 2) return;
  const sorter = new TermSorter(ids, terms);
  while (sorter.sortSome()) yield;
}

class TermSorter {
  /** Beside each id, a few of its term's digits. Going back to the terms for each would miss the cache. */
  private readonly heads: Int32Array;
  private readonly copy: Int32Array;
  /** Ranges and their depths. A stack rather than recursion: long terms can share thousands of bytes. */
  private readonly pending: number[];

  constructor(
    private readonly ids: Int32Array,
    private readonly terms: TermList,
  ) {
    this.heads = new Int32Array(ids.length);
    this.copy = new Int32Array(ids.length > INSERTION_SORT_LIMIT ? ids.length * 2 : 0);
    this.pending = [0, ids.length, 0];
  }

  /** Returns whether more is left to do. */
  sortSome(): boolean {
    const { pending } = this;
    for (let work = 0; pending.length > 0 && work < STEP;) {
      const depth = pending.pop()!;
      const end = pending.pop()!;
      const start = pending.pop()!;
      work += end - start;
      if (depth % DIGITS_PER_HEAD === 0) this.loadHeads(start, end, depth);
      if (end - start <= INSERTION_SORT_LIMIT) this.insertionSort(start, end, depth);
      else this.distribute(start, end, depth);
    }
    return pending.length > 0;
  }

  private loadHeads(start: number, end: number, depth: number): void {
    const { ids, heads } = this;
    const { bytes, offsets } = this.terms;
    for (let i = start; i < end; i++) {
      const from = offsets[ids[i]] + depth;
      const to = offsets[ids[i] + 1];
      let head = 0;
      for (let at = from; at < from + DIGITS_PER_HEAD; at++)
        head = (head << DIGIT_BITS) | (at < to ? bytes[at] + 1 : 0);
      heads[i] = head;
    }
  }

  private distribute(start: number, end: number, depth: number): void {
    const { ids, heads, copy, pending } = this;
    const shift = (DIGITS_PER_HEAD - 1 - (depth % DIGITS_PER_HEAD)) * DIGIT_BITS;
    const mask = (1 << DIGIT_BITS) - 1;
    let lowest = mask;
    let highest = 0;
    for (let i = start; i < end; i++) {
      copy[i * 2] = ids[i];
      const digit = ((copy[i * 2 + 1] = heads[i]) >> shift) & mask;
      bucketEnds[digit]++;
      lowest = Math.min(lowest, digit);
      highest = Math.max(highest, digit);
    }
    for (let digit = lowest, from = start; digit <= highest; digit++) {
      const size = bucketEnds[digit];
      if (size > 1 && digit > 0) pending.push(from, from + size, depth + 1);
      bucketEnds[digit] = from += size;
    }
    for (let i = end - 1; i >= start; i--) {
      const at = --bucketEnds[(copy[i * 2 + 1] >> shift) & mask];
      ids[at] = copy[i * 2];
      heads[at] = copy[i * 2 + 1];
    }
    bucketEnds.fill(0, lowest, highest + 1);
  }

  private insertionSort(start: number, end: number, depth: number): void {
    const { ids, heads, terms } = this;
    for (let i = start + 1; i < end; i++) {
      const id = ids[i];
      const head = heads[i];
      let at = i;
      for (; at > start; at--) {
        if (head === heads[at - 1] ? terms.compare(id, ids[at - 1], depth) >= 0 : head > heads[at - 1]) break;
        ids[at] = ids[at - 1];
        heads[at] = heads[at - 1];
      }
      ids[at] = id;
      heads[at] = head;
    }
  }
}
