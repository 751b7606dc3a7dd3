import { BitSet } from '../BitSet.js';
import { END } from '../reader.js';
import { candidates, collectCandidates } from './candidates.js';
import { align, Matcher, reach, type Collector } from './Matcher.js';

/** With fewer documents in the rarest clause, scoring them all costs less than sets of bits do. */
const MIN_COST_FOR_BITS = 512;
/** Moving a clause to one document costs about as much as setting this many of its bits. */
const BITS_PER_LEAP = 32;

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

  override get fillsQuickly(): boolean {
    return this.cost >= MIN_COST_FOR_BITS && this.clauses.every(clause => clause.fillsQuickly);
  }

  override collect(collector: Collector): void {
    const { clauses } = this;
    /** `bounds[i]` bounds the sum of the clauses from `i` on. */
    const bounds = new Float64Array(clauses.length + 1);
    for (let from = 0; from < END;) {
      const to = Math.min(clauses[0].blockEnd(from), END - 1);
      // Bounds cost time, and prune nothing until there is a score to beat.
      const prunes = collector.minScore > 0;
      for (let i = clauses.length - 1; i >= 0; i--) {
        bounds[i] = prunes ? bounds[i + 1] + clauses[i].maxScore(from, to) : Infinity;
      }
      if (bounds[0] < collector.minScore) from = to + 1;
      else from = this.collectSome(collector, from, to, bounds);
    }
  }

  override fill(docs: BitSet): void {
    if (!this.fillsQuickly) return super.fill(docs);
    const [lead, ...others] = this.clauses;
    const shared = new BitSet(new Int32Array(docs.words.length));
    lead.fill(shared);
    for (const clause of others) {
      const { has } = clause;
      if (has === undefined && clause.cost < lead.cost * BITS_PER_LEAP) {
        const own = new BitSet(new Int32Array(docs.words.length));
        clause.fill(own);
        shared.intersect(own);
      } else {
        shared.retain(has ?? (doc => reach(clause, doc) === doc));
      }
    }
    docs.unite(shared);
  }

  /** Collects the window, or its start if that gives a first score to beat. Returns the next document that may match. */
  private collectSome(collector: Collector, from: number, to: number, bounds: Float64Array): number {
    const { clauses } = this;
    do {
      const { minScore } = collector;
      from = clauses[0].propose(from, to, minScore - bounds[1], candidates);
      for (let i = 1; i < clauses.length && candidates.size > 0; i++) {
        clauses[i].rescore(candidates, true, minScore - bounds[i + 1]);
        from = Math.max(from, clauses[i].doc);
      }
      collectCandidates(collector);
    } while (from <= to && (bounds[0] === Infinity ? collector.minScore <= 0 : bounds[0] >= collector.minScore));
    return from;
  }
}
