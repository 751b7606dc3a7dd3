import { END, type Postings } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { align, Matcher, reach, type Collector } from './Matcher.js';

export interface PhraseSlot {
  readonly postings: Postings;
  /** The word's position within the phrase. */
  readonly offset: number;
}

/** The documents that hold some terms at fixed distances. The number of such places is the frequency. */
export class PhraseMatcher extends Matcher {
  readonly cost: number;
  private readonly postings: Postings[];
  private readonly offsets: number[];
  private freq = 0;

  constructor(
    slots: readonly PhraseSlot[],
    private readonly norms: Uint8Array,
    private readonly bm25: Bm25,
  ) {
    super();
    const rarestFirst = slots.toSorted((a, b) => a.postings.cost - b.postings.cost);
    this.postings = rarestFirst.map(slot => slot.postings);
    this.offsets = rarestFirst.map(slot => slot.offset);
    this.cost = this.postings[0].cost;
  }

  next(): number {
    return this.confirm(this.postings[0].next());
  }

  advance(target: number): number {
    return this.confirm(this.postings[0].advance(target));
  }

  score(): number {
    return this.bm25.score(this.freq, this.norms[this.doc]);
  }

  /** A phrase occurs no more often than its rarest word. */
  maxScore(from: number, to: number): number {
    return this.bm25.scoreOfImpact(this.postings[0].maxImpact(from, to, this.bm25.normWeights));
  }

  blockEnd(target: number): number {
    return this.postings[0].blockEnd(target);
  }

  override collect(collector: Collector): void {
    const { norms, bm25 } = this;
    const [lead] = this.postings;
    let least = bm25.leastImpact(collector.minScore);
    for (let from = 0, to; from < END; from = Math.max(to + 1, lead.doc)) {
      to = Math.min(lead.blockEnd(from), END - 1);
      if (least > 0 && lead.maxImpact(from, to, bm25.normWeights) < least) continue;
      for (let doc = reach(lead, from); (doc = this.nextShared(doc, to, least)) <= to; doc = lead.next()) {
        const freq = this.countPlaces();
        if (freq === 0) continue;
        const { minScore } = collector;
        collector.collect(doc, bm25.score(freq, norms[doc]));
        if (collector.minScore !== minScore) least = bm25.leastImpact(collector.minScore);
      }
    }
  }

  /** From the lead's `doc` on, the first document that has each word often enough for an impact of `least`. */
  private nextShared(doc: number, to: number, least: number): number {
    const { postings, norms } = this;
    const weights = this.bm25.normWeights;
    const lead = postings[0];
    candidates: for (; doc <= to; doc = lead.next()) {
      const weight = weights[norms[doc]];
      // Where one occurrence is enough, frequencies need not be read.
      const needsSeveral = weight < least;
      if (needsSeveral && lead.freq() * weight < least) continue;
      for (let word = 1; word < postings.length; word++) {
        const other = postings[word];
        if ((other.doc < doc ? other.advance(doc) : other.doc) !== doc) continue candidates;
        if (needsSeveral && other.freq() * weight < least) continue candidates;
      }
      break;
    }
    return doc;
  }

  private confirm(candidate: number): number {
    let doc = align(this.postings, candidate);
    while (doc !== END && (this.freq = this.countPlaces()) === 0) doc = align(this.postings, this.postings[0].next());
    return (this.doc = doc);
  }

  /** Narrows the lead's positions, in place, word by word. */
  private countPlaces(): number {
    const { postings, offsets } = this;
    const places = postings[0].positions();
    let count = postings[0].freq();
    for (let word = 1; word < postings.length && count > 0; word++) {
      const positions = postings[word].positions();
      const freq = postings[word].freq();
      const distance = offsets[word] - offsets[0];
      let kept = 0;
      for (let i = 0, at = 0; i < count; i++) {
        const wanted = places[i] + distance;
        while (at < freq && positions[at] < wanted) at++;
        if (at === freq) break;
        if (positions[at] === wanted) places[kept++] = places[i];
      }
      count = kept;
    }
    return count;
  }
}
