import type { Bm25 } from '../matching/Bm25.js';
import type { Matcher } from '../matching/Matcher.js';
import { TermMatcher } from '../matching/TermMatcher.js';
import type { Explanation } from './Explanation.js';
import type { FieldContext, FoundTerm } from './FieldContext.js';
import type { ScoringPlan } from './Plan.js';
import type { NodeOf } from './TermLevelQuery.js';

export class TermPlan implements ScoringPlan {
  readonly ceiling: number;
  readonly postingCount: number;
  private readonly bm25: Bm25;

  /** `docFreq` decides the idf. */
  constructor(
    private readonly leaf: NodeOf<'term'>,
    private readonly context: FieldContext,
    private readonly found: FoundTerm,
    docFreq = found.docFreq,
  ) {
    this.postingCount = found.docFreq;
    this.bm25 = context.bm25(leaf.boost * context.idf(docFreq));
    this.ceiling = found.docFreq === 0 ? 0 : this.bm25.scoreOfImpact(Infinity);
  }

  matcher(segment: number): Matcher | undefined {
    const entry = this.found.entries[segment];
    return entry && new TermMatcher(this.context.postings(segment, entry), this.context.norms(segment), this.bm25);
  }

  count(segment: number): number {
    const entry = this.found.entries[segment];
    return entry ? this.context.docFreq(segment, entry) : 0;
  }

  explain(segment: number, doc: number): Explanation | undefined {
    const { context, bm25 } = this;
    const entry = this.found.entries[segment];
    const postings = entry && context.postings(segment, entry);
    if (postings?.advance(doc) !== doc) return undefined;
    const score = bm25.score(postings.freq(), context.norms(segment)[doc]);
    return context.explain(this.leaf, bm25.weight, score, segment, doc, postings.freq());
  }
}
