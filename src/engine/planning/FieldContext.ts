import { NORM_LENGTHS } from '../codec/norms.js';
import type { IndexField } from '../IndexSchema.js';
import { Bm25, idf, normWeights, type Bm25Parameters } from '../matching/Bm25.js';
import type { Deadline } from '../matching/Deadline.js';
import { TimedPostings } from '../matching/TimedPostings.js';
import type { FieldReader, TermEntry, TermPostings } from '../reader.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { describeLeaf } from './describeLeaf.js';
import { explanation, rounded, type Explanation } from './Explanation.js';
import type { TermLevelLeaf } from './TermLevelQuery.js';

/** One term over all the segments. */
export interface FoundTerm {
  readonly entries: (TermEntry | undefined)[];
  /** Of live documents. */
  docFreq: number;
}

/** One field over all the segments of a search. */
export class FieldContext {
  readonly readers: (FieldReader | undefined)[] = [];
  private docCount = 0;
  private averageLength = 0;

  constructor(
    readonly field: IndexField,
    readonly segments: readonly LiveSegment[],
    private readonly parameters: Bm25Parameters,
    readonly deadline: Deadline,
  ) {
    let totalLength = 0;
    for (const segment of segments) {
      const reader = segment.reader.field(field.name);
      this.readers.push(reader);
      if (reader === undefined) continue;
      const statistics = segment.statistics(reader);
      this.docCount += statistics.docCount;
      totalLength += statistics.totalLength;
    }
    if (field.type === 'text' && this.docCount > 0) this.averageLength = totalLength / this.docCount;
  }

  lookup(term: string): FoundTerm {
    this.deadline.tick();
    const found: FoundTerm = { entries: [], docFreq: 0 };
    for (let segment = 0; segment < this.readers.length; segment++) {
      const entry = this.readers[segment]?.lookup(term);
      found.entries.push(entry);
      if (entry) found.docFreq += this.docFreq(segment, entry);
    }
    return found;
  }

  docFreq(segment: number, entry: TermEntry): number {
    return this.segments[segment].docFreq(this.readers[segment]!, entry);
  }

  postings(segment: number, entry: TermEntry): TermPostings {
    const postings = this.readers[segment]!.postings(entry);
    return this.deadline.isTimed ? new TimedPostings(postings, this.deadline) : postings;
  }

  norms(segment: number): Uint8Array {
    return this.readers[segment]!.norms();
  }

  idf(docFreq: number): number {
    return idf(docFreq, this.docCount);
  }

  bm25(weight: number): Bm25 {
    return new Bm25(weight, normWeights(this.averageLength, this.parameters));
  }

  /** Words a BM25 score as the product of its factors. `weight` is the leaf's boost times its idf. */
  explain(
    leaf: TermLevelLeaf,
    weight: number,
    score: number,
    segment: number,
    doc: number,
    freq?: number,
  ): Explanation {
    if (weight === 0) return explanation(score, `${describeLeaf(leaf)}, with boost 0`);
    const factors = `boost ${rounded(leaf.boost)} × idf ${rounded(weight / leaf.boost)} × tf ${rounded(score / weight)}`;
    const facts = freq === undefined ? [] : [`frequency ${freq}`];
    if (this.averageLength > 0) {
      facts.push(`length ${NORM_LENGTHS[this.norms(segment)[doc]]}`, `average length ${rounded(this.averageLength)}`);
    }
    return explanation(score, `${describeLeaf(leaf)}, ${factors} (${facts.join(', ')})`);
  }
}
