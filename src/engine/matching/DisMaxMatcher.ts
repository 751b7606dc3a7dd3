import type { Matcher } from './Matcher.js';
import { UnionMatcher } from './UnionMatcher.js';

/** The documents that match any clause, scored by the best clause plus a share of the others. */
export class DisMaxMatcher extends UnionMatcher {
  /** A clause that matches has its `bonuses` item added to its score. */
  constructor(
    clauses: readonly Matcher[],
    private readonly bonuses: readonly number[],
    private readonly tieBreaker: number,
  ) {
    super(clauses);
  }

  score(): number {
    const { clauses, bonuses, doc } = this;
    let best = 0;
    let sum = 0;
    for (let i = 0; i < clauses.length; i++) {
      if (clauses[i].doc !== doc) continue;
      const score = clauses[i].score() + bonuses[i];
      best = Math.max(best, score);
      sum += score;
    }
    return this.blend(best, sum);
  }

  maxScore(from: number, to: number): number {
    const { clauses, bonuses } = this;
    let best = 0;
    let sum = 0;
    for (let i = 0; i < clauses.length; i++) {
      if (clauses[i].doc > to) continue;
      const score = clauses[i].maxScore(from, to) + bonuses[i];
      best = Math.max(best, score);
      sum += score;
    }
    return this.blend(best, sum);
  }

  /** In this form, rounding never makes higher parts score lower. */
  private blend(best: number, sum: number): number {
    return Math.fround(best * (1 - this.tieBreaker) + sum * this.tieBreaker);
  }
}
