import type { BitSet } from '../BitSet.js';
import { Matcher, reach } from './Matcher.js';

/** The documents of a required matcher; those that an optional one also matches score the sum. */
export class OptionalMatcher extends Matcher {
  readonly cost: number;

  constructor(
    private readonly required: Matcher,
    private readonly optional: Matcher,
  ) {
    super();
    this.cost = required.cost;
  }

  next(): number {
    return (this.doc = this.required.next());
  }

  advance(target: number): number {
    return (this.doc = this.required.advance(target));
  }

  score(): number {
    return this.required.score() + (reach(this.optional, this.doc) === this.doc ? this.optional.score() : 0);
  }

  maxScore(from: number, to: number): number {
    return this.required.maxScore(from, to) + this.optional.maxScore(from, to);
  }

  blockEnd(target: number): number {
    return this.required.blockEnd(target);
  }

  override get fillsQuickly(): boolean {
    return this.required.fillsQuickly;
  }

  override fill(docs: BitSet): void {
    this.required.fill(docs);
  }
}
