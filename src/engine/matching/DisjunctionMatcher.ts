import type { Collector } from './Matcher.js';
import { MaxScoreSearch } from './MaxScoreSearch.js';
import { UnionMatcher } from './UnionMatcher.js';

/** The documents that match any clause, scored by the sum of those that do. */
export class DisjunctionMatcher extends UnionMatcher {
  score(): number {
    let sum = 0;
    for (const clause of this.clauses) if (clause.doc === this.doc) sum += clause.score();
    return sum;
  }

  maxScore(from: number, to: number): number {
    let sum = 0;
    for (const clause of this.clauses) if (clause.doc <= to) sum += clause.maxScore(from, to);
    return sum;
  }

  override collect(collector: Collector): void {
    new MaxScoreSearch(this.clauses, collector).run();
  }
}
