import type { BitSet } from '../BitSet.js';
import { END } from '../reader.js';
import { Matcher, type Collector, type DocSet } from './Matcher.js';

/** Gives all the documents of an iterator the same score. */
export class ConstantMatcher extends Matcher {
  readonly cost: number;
  private readonly constant: number;

  constructor(
    private readonly docs: DocSet,
    score: number,
  ) {
    super();
    this.cost = docs.cost;
    this.constant = Math.fround(score);
  }

  next(): number {
    return (this.doc = this.docs.next());
  }

  advance(target: number): number {
    return (this.doc = this.docs.advance(target));
  }

  score(): number {
    return this.constant;
  }

  maxScore(): number {
    return this.constant;
  }

  blockEnd(): number {
    return END;
  }

  override get fillsQuickly(): boolean {
    return this.docs.fillsQuickly === true;
  }

  override fill(docs: BitSet): void {
    if (this.docs.fill) this.docs.fill(docs);
    else super.fill(docs);
  }

  override collect(collector: Collector): void {
    while (this.constant >= collector.minScore && this.next() !== END) collector.collect(this.doc, this.constant);
  }
}
