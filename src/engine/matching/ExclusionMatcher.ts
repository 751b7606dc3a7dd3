import { END, type DocIterator } from '../reader.js';
import { Matcher, reach, type Collector } from './Matcher.js';

/** The documents of one matcher that are not among some others. */
export class ExclusionMatcher extends Matcher {
  readonly cost: number;

  constructor(
    private readonly included: Matcher,
    private readonly excluded: DocIterator,
  ) {
    super();
    this.cost = included.cost;
  }

  next(): number {
    return this.skipExcluded(this.included.next());
  }

  advance(target: number): number {
    return this.skipExcluded(this.included.advance(target));
  }

  score(): number {
    return this.included.score();
  }

  maxScore(from: number, to: number): number {
    return this.included.maxScore(from, to);
  }

  blockEnd(target: number): number {
    return this.included.blockEnd(target);
  }

  override collect(collector: Collector): void {
    const filtering = {
      minScore: collector.minScore,
      collect: (doc: number, score: number) => {
        if (reach(this.excluded, doc) === doc) return;
        collector.collect(doc, score);
        filtering.minScore = collector.minScore;
      },
    };
    this.included.collect(filtering);
  }

  private skipExcluded(doc: number): number {
    while (doc !== END && reach(this.excluded, doc) === doc) doc = this.included.next();
    return (this.doc = doc);
  }
}
