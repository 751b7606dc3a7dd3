import { END } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { Matcher } from './Matcher.js';
import type { Spans } from './spans.js';

/** The documents that have a span. Each span adds to the frequency, a loose one less. */
export class SpanMatcher extends Matcher {
  readonly cost: number;
  private freq = 0;

  constructor(
    private readonly spans: Spans,
    private readonly norms: Uint8Array,
    private readonly bm25: Bm25,
  ) {
    super();
    this.cost = spans.cost;
  }

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    let doc = this.spans.advance(target);
    for (; doc !== END; doc = this.spans.next()) {
      this.freq = this.spans.list().reduce((sum, { slack }) => sum + 1 / (1 + slack), 0);
      if (this.freq > 0) break;
    }
    return (this.doc = doc);
  }

  score(): number {
    return this.bm25.score(this.freq, this.norms[this.doc]);
  }

  maxScore(): number {
    return this.bm25.scoreOfImpact(Infinity);
  }

  blockEnd(): number {
    return END;
  }
}
