import { END } from '../reader.js';
import { align, Matcher, reach, type Collector } from './Matcher.js';

/** The documents that match every clause, scored by the sum. The rarest clause leads. */
export class ConjunctionMatcher extends Matcher {
  readonly cost: number;
  private readonly clauses: Matcher[];

  constructor(clauses: readonly Matcher[]) {
    super();
    this.clauses = clauses.toSorted((a, b) => a.cost - b.cost);
    this.cost = this.clauses[0].cost;
  }

  next(): number {
    return (this.doc = align(this.clauses, this.clauses[0].next()));
  }

  advance(target: number): number {
    return (this.doc = align(this.clauses, this.clauses[0].advance(target)));
  }

  score(): number {
    let sum = 0;
    for (const clause of this.clauses) sum += clause.score();
    return sum;
  }

  maxScore(from: number, to: number): number {
    let sum = 0;
    for (const clause of this.clauses) sum += clause.maxScore(from, to);
    return sum;
  }

  blockEnd(target: number): number {
    return this.clauses[0].blockEnd(target);
  }

  override collect(collector: Collector): void {
    // Bounds cost time, and prune nothing until there is a score to beat.
    while (collector.minScore <= 0) {
      if (this.next() === END) return;
      collector.collect(this.doc, this.score());
    }
    const { clauses } = this;
    /** `bounds[i]` bounds the sum of the clauses from `i` on. */
    const bounds = new Float64Array(clauses.length + 1);
    for (let from = this.doc + 1; from < END;) {
      const to = Math.min(clauses[0].blockEnd(from), END - 1);
      for (let i = clauses.length - 1; i >= 0; i--) bounds[i] = bounds[i + 1] + clauses[i].maxScore(from, to);
      from = bounds[0] < collector.minScore ? to + 1 : this.collectWindow(collector, from, to, bounds);
    }
  }

  /** Returns the first document after `to` that may match. */
  private collectWindow(collector: Collector, from: number, to: number, bounds: Float64Array): number {
    const { clauses } = this;
    const [lead] = clauses;
    let doc = reach(lead, from);
    while (doc <= to) {
      const { minScore } = collector;
      let score = lead.score();
      let next = doc + 1;
      let matched = 1;
      for (; matched < clauses.length && score + bounds[matched] >= minScore; matched++) {
        const clause = clauses[matched];
        if (reach(clause, doc) !== doc) {
          next = clause.doc;
          break;
        }
        score += clause.score();
      }
      if (matched === clauses.length && score >= minScore) collector.collect(doc, score);
      if (next > to) return next;
      doc = lead.advance(next);
    }
    return doc;
  }
}
