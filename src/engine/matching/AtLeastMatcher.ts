import { END } from '../reader.js';
import { DisjunctionMatcher } from './DisjunctionMatcher.js';
import { Matcher, reach } from './Matcher.js';

/** The documents that match at least some of the clauses, scored by the sum of those that do. */
export class AtLeastMatcher extends Matcher {
  readonly cost: number;
  private readonly rarestFirst: Matcher[];
  /** A match has one of the rarest clauses, since the others are too few by themselves. */
  private readonly leads: Matcher;
  private readonly all: Matcher;

  constructor(
    clauses: readonly Matcher[],
    private readonly minimum: number,
  ) {
    super();
    this.rarestFirst = clauses.toSorted((a, b) => a.cost - b.cost);
    this.leads = new DisjunctionMatcher(this.rarestFirst.slice(0, clauses.length - minimum + 1));
    this.all = new DisjunctionMatcher(clauses);
    this.cost = this.leads.cost;
  }

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    let doc = this.leads.advance(target);
    while (doc !== END && !this.hasEnough(doc)) doc = this.leads.next();
    return (this.doc = doc);
  }

  score(): number {
    reach(this.all, this.doc);
    return this.all.score();
  }

  maxScore(from: number, to: number): number {
    return this.all.maxScore(from, to);
  }

  blockEnd(target: number): number {
    return this.leads.blockEnd(target);
  }

  private hasEnough(doc: number): boolean {
    let spare = this.rarestFirst.length - this.minimum;
    for (const clause of this.rarestFirst) if (reach(clause, doc) !== doc && --spare < 0) return false;
    return true;
  }
}
