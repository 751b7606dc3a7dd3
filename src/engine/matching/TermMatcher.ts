import type { BitSet } from '../BitSet.js';
import { END, type Postings } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { Matcher, reach, type Collector } from './Matcher.js';

export class TermMatcher extends Matcher {
  readonly cost: number;

  constructor(
    private readonly postings: Postings,
    private readonly norms: Uint8Array,
    private readonly bm25: Bm25,
  ) {
    super();
    this.cost = postings.cost;
  }

  next(): number {
    return (this.doc = this.postings.next());
  }

  advance(target: number): number {
    return (this.doc = this.postings.advance(target));
  }

  score(): number {
    return this.bm25.score(this.postings.freq(), this.norms[this.doc]);
  }

  maxScore(from: number, to: number): number {
    return this.bm25.scoreOfImpact(this.postings.maxImpact(from, to, this.bm25.normWeights));
  }

  blockEnd(target: number): number {
    return this.postings.blockEnd(target);
  }

  override get fillsQuickly(): boolean {
    return true;
  }

  override collect(collector: Collector): void {
    const { postings, norms, bm25 } = this;
    for (let from = 0, to; from < END; from = Math.max(to + 1, postings.doc)) {
      to = postings.blockEnd(from);
      let { minScore } = collector;
      if (to !== END && minScore > 0 && this.maxScore(from, to) < minScore) continue;
      for (let doc = reach(postings, from); doc !== END; doc = postings.next()) {
        const score = bm25.score(postings.freq(), norms[doc]);
        if (score >= minScore) {
          collector.collect(doc, score);
          minScore = collector.minScore;
        }
        if (doc === to) break; // Before `next`, which would unpack a block that may be skipped.
      }
    }
  }

  override fill(docs: BitSet): void {
    this.postings.fill(docs);
  }
}
