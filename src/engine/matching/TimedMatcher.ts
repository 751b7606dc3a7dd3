import type { BitSet } from '../BitSet.js';
import { END } from '../reader.js';
import { TimeIsUp, type Deadline } from './Deadline.js';
import { Matcher, type Collector } from './Matcher.js';

/** The root of a search with a time limit: when the time is up, it has no more documents. */
export class TimedMatcher extends Matcher {
  readonly cost: number;

  constructor(
    private readonly matcher: Matcher,
    private readonly deadline: Deadline,
  ) {
    super();
    this.cost = matcher.cost;
  }

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    try {
      this.deadline.tick();
      return (this.doc = this.matcher.advance(target));
    } catch (error) {
      if (error instanceof TimeIsUp) return (this.doc = END);
      throw error;
    }
  }

  /** Scoring may move optional clauses, and a match that was given out needs its whole score. */
  score(): number {
    return this.deadline.suspended(() => this.matcher.score());
  }

  maxScore(from: number, to: number): number {
    return this.matcher.maxScore(from, to);
  }

  blockEnd(target: number): number {
    return this.matcher.blockEnd(target);
  }

  override get fillsQuickly(): boolean {
    return this.matcher.fillsQuickly;
  }

  override collect(collector: Collector): void {
    this.deadline.within(() => this.matcher.collect(collector), undefined);
  }

  override fill(docs: BitSet): void {
    this.deadline.within(() => this.matcher.fill(docs), undefined);
  }
}
