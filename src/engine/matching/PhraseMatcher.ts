import { END } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { reach, type Collector } from './Matcher.js';
import { PlacesMatcher, type PhraseSlot } from './PlacesMatcher.js';

/** The documents that hold some terms at fixed distances. The number of such places is the frequency. */
export class PhraseMatcher extends PlacesMatcher {
  /** Of the words in `rarestFirst`. */
  private readonly offsets: number[];

  constructor(slots: readonly PhraseSlot[], norms: Uint8Array, bm25: Bm25) {
    super(slots, norms, bm25);
    this.offsets = this.rarestFirst.map(postings => slots.find(slot => slot.postings === postings)!.offset);
  }

  /** A phrase occurs no more often than its rarest word. */
  maxScore(from: number, to: number): number {
    return this.bm25.scoreOfImpact(this.rarestFirst[0].maxImpact(from, to, this.bm25.normWeights));
  }

  override collect(collector: Collector): void {
    const { norms, bm25 } = this;
    const [lead] = this.rarestFirst;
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
    const { rarestFirst: postings, norms } = this;
    const weights = this.bm25.normWeights;
    const lead = postings[0];
    candidates: for (; doc <= to; doc = lead.next()) {
      const weight = weights[norms[doc]];
      // Where one occurrence is enough, frequencies need not be read.
      const needsSeveral = weight < least;
      if (needsSeveral && lead.freq() * weight < least) continue;
      for (let word = 1; word < postings.length; word++) {
        const other = postings[word];
        // Not `reach`, whose calls V8 cannot compile for postings alone.
        if ((other.doc < doc ? other.advance(doc) : other.doc) !== doc) continue candidates;
        if (needsSeveral && other.freq() * weight < least) continue candidates;
      }
      break;
    }
    return doc;
  }

  /** Narrows the lead's positions, in place, word by word. */
  protected countPlaces(): number {
    const { rarestFirst: postings, offsets } = this;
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
