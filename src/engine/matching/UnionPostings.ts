import type { BitSet } from '../BitSet.js';
import { END, type Postings } from '../reader.js';
import { Heap } from './Heap.js';

/** The postings of several terms, as if they were one. It stands for a word of a phrase that has alternatives. */
export class UnionPostings implements Postings {
  doc = -1;
  readonly cost: number;
  private readonly heap: Heap<Postings>;
  private merged: Int32Array | undefined = undefined;

  constructor(terms: readonly Postings[]) {
    this.cost = terms.reduce((sum, postings) => sum + postings.cost, 0);
    this.heap = new Heap(terms, (a, b) => a.doc < b.doc);
  }

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    const { heap } = this;
    for (; heap.top.doc < target; heap.settle()) heap.top.advance(target);
    this.merged = undefined;
    return (this.doc = heap.top.doc);
  }

  freq(): number {
    return this.positions().length;
  }

  positions(): Int32Array {
    return (this.merged ??= Int32Array.from(this.gather(0, new Set())).sort());
  }

  blockEnd(): number {
    return END;
  }

  maxImpact(): number {
    return Infinity;
  }

  fill(docs: BitSet): void {
    for (const postings of this.heap.items) postings.fill(docs);
  }

  /** The terms on the current document are the top of the heap. */
  private gather(index: number, into: Set<number>): Set<number> {
    const { items } = this.heap;
    if (index >= items.length || items[index].doc !== this.doc) return into;
    const positions = items[index].positions();
    for (let i = 0, freq = items[index].freq(); i < freq; i++) into.add(positions[i]);
    return this.gather(index * 2 + 2, this.gather(index * 2 + 1, into));
  }
}
