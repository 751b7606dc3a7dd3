import type { BitSet } from '../BitSet.js';
import type { ScoredDocs, TermPostings } from '../reader.js';
import type { Deadline } from './Deadline.js';

/** Postings that watch the clock. Every matcher's loops move postings, so none of them needs to. */
export class TimedPostings implements TermPostings {
  doc = -1;
  readonly cost: number;

  constructor(
    private readonly postings: TermPostings,
    private readonly deadline: Deadline,
  ) {
    this.cost = postings.cost;
  }

  next(): number {
    this.deadline.tick();
    return (this.doc = this.postings.next());
  }

  advance(target: number): number {
    this.deadline.tick();
    return (this.doc = this.postings.advance(target));
  }

  freq(): number {
    return this.postings.freq();
  }

  positions(): Int32Array {
    return this.postings.positions();
  }

  blockEnd(target: number): number {
    return this.postings.blockEnd(target);
  }

  maxImpact(from: number, to: number, weights: Float64Array): number {
    return this.postings.maxImpact(from, to, weights);
  }

  scan(from: number, to: number, least: number, weights: Float64Array, into: ScoredDocs): number {
    this.deadline.check();
    const next = this.postings.scan(from, to, least, weights, into);
    this.doc = this.postings.doc;
    return next;
  }

  fill(docs: BitSet): void {
    this.deadline.check();
    this.postings.fill(docs);
  }
}
