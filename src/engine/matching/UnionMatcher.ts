import type { BitSet } from '../BitSet.js';
import { END } from '../reader.js';
import { Matcher, reach } from './Matcher.js';

/** The documents that match any clause. Subclasses say how the clauses' scores combine. */
export abstract class UnionMatcher extends Matcher {
  readonly cost: number;

  constructor(protected readonly clauses: readonly Matcher[]) {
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

  blockEnd(target: number): number {
    let end = END;
    for (const clause of this.clauses) if (clause.doc !== END) end = Math.min(end, clause.blockEnd(target));
    return end;
  }

  override get fillsQuickly(): boolean {
    return this.clauses.every(clause => clause.fillsQuickly);
  }

  override fill(docs: BitSet): void {
    for (const clause of this.clauses) clause.fill(docs);
  }
}
