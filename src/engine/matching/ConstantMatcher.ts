import { END, type DocIterator } from '../reader.js';
import { Matcher, type Collector } from './Matcher.js';

/** Gives all the documents of an iterator the same score. */
export class ConstantMatcher extends Matcher {
  readonly cost: number;
  private readonly constant: number;

  constructor(
    private readonly docs: DocIterator,
    score: number,
  ) {
    super();
    this.cost = docs.cost;
    this.constant = Math.fround(score);
  }

  next(): number {
    return (this.doc = this.docs.next());
  }

  advance(target: number): number {
    return (this.doc = this.docs.advance(target));
  }

  score(): number {
    return this.constant;
  }

  maxScore(): number {
    return this.constant;
  }

  blockEnd(): number {
    return END;
  }

  override collect(collector: Collector): void {
    while (this.constant >= collector.minScore && this.next() !== END) collector.collect(this.doc, this.constant);
  }
}
