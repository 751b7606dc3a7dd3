import type { BitSet } from '../BitSet.js';
import { END } from '../reader.js';
import { Matcher, reach, type Collector } from './Matcher.js';
import { MaxScoreSearch } from './MaxScoreSearch.js';

/** The documents that match any clause, scored by the sum of those that do. */
export class DisjunctionMatcher extends Matcher {
  readonly cost: number;

  constructor(private readonly clauses: readonly Matcher[]) {
    super();
    this.cost = clauses.reduce((sum, clause) => sum + clause.cost, 0);
  }

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    let lowest = END;
    for (const clause of this.clauses) lowest = Math.min(lowest, reach(clause, target));
    return (this.doc = lowest);
  }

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

  blockEnd(target: number): number {
    let end = END;
    for (const clause of this.clauses) end = Math.min(end, clause.blockEnd(target));
    return end;
  }

  override get fillsQuickly(): boolean {
    return this.clauses.every(clause => clause.fillsQuickly);
  }

  override collect(collector: Collector): void {
    new MaxScoreSearch(this.clauses, collector).run();
  }

  override fill(docs: BitSet): void {
    for (const clause of this.clauses) clause.fill(docs);
  }
}
