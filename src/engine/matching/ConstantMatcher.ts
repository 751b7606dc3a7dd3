import type { BitSet } from '../BitSet.js';
import { END, type ScoredDocs } from '../reader.js';
import { Matcher, type Collector, type DocSet } from './Matcher.js';

/** Gives all the documents of an iterator the same score. */
export class ConstantMatcher extends Matcher {
  readonly cost: number;
  override readonly has: DocSet['has'];
  private readonly constant: number;

  constructor(
    private readonly docs: DocSet,
    score: number,
  ) {
    super();
    this.cost = docs.cost;
    this.has = docs.has;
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

  override rescore(candidates: ScoredDocs, isRequired: boolean, minScore: number): void {
    const { has, constant } = this;
    if (has === undefined) return super.rescore(candidates, isRequired, minScore);
    const { docs, scores, size } = candidates;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const matches = +has(docs[i]);
      docs[kept] = docs[i];
      scores[kept] = scores[i] + matches * constant;
      kept += +(scores[kept] >= minScore) & (matches | +!isRequired);
    }
    candidates.size = kept;
  }

  override collect(collector: Collector): void {
    while (this.constant >= collector.minScore && this.next() !== END) collector.collect(this.doc, this.constant);
  }
}
