import type { BitSet } from '../BitSet.js';
import { END, type ScoredDocs, type TermPostings } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { candidates, collectCandidates } from './candidates.js';
import { Matcher, type Collector } from './Matcher.js';

export class TermMatcher extends Matcher {
  readonly cost: number;

  constructor(
    private readonly postings: TermPostings,
    private readonly norms: Uint8Array,
    private readonly bm25: Bm25,
  ) {
    super();
    this.cost = postings.cost;
  }

  next(): number {
    return (this.doc = this.postings.next());
  }

  advance(target: number): number {
    return (this.doc = this.postings.advance(target));
  }

  score(): number {
    return this.bm25.score(this.postings.freq(), this.norms[this.doc]);
  }

  maxScore(from: number, to: number): number {
    return this.bm25.scoreOfImpact(this.postings.maxImpact(from, to, this.bm25.normWeights));
  }

  blockEnd(target: number): number {
    return this.postings.blockEnd(target);
  }

  override get fillsQuickly(): boolean {
    return true;
  }

  override collect(collector: Collector): void {
    for (let from = 0; from < END; collectCandidates(collector)) {
      from = this.propose(from, END - 1, collector.minScore, candidates);
    }
  }

  override propose(from: number, to: number, minScore: number, into: ScoredDocs): number {
    const { postings, bm25 } = this;
    const next = postings.scan(from, to, bm25.leastImpact(minScore), bm25.normWeights, into);
    const { scores, size } = into;
    for (let i = 0; i < size; i++) scores[i] = bm25.scoreOfImpact(scores[i]);
    this.doc = postings.doc;
    return next;
  }

  /** What every matcher does, in a loop that V8 can compile for postings alone. */
  override rescore(candidates: ScoredDocs, isRequired: boolean, minScore: number): void {
    const { postings, norms, bm25 } = this;
    const { docs, scores, size } = candidates;
    let current = postings.doc;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = docs[i];
      let score = scores[i];
      if (current < doc) current = postings.advance(doc);
      if (current === doc) score += bm25.score(postings.freq(), norms[doc]);
      else if (isRequired) continue;
      if (score < minScore) continue;
      docs[kept] = doc;
      scores[kept++] = score;
    }
    candidates.size = kept;
    this.doc = current;
  }

  override fill(docs: BitSet): void {
    this.postings.fill(docs);
  }
}
