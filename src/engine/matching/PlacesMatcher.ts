import { END, type Postings } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { align, Matcher } from './Matcher.js';

export interface PhraseSlot {
  readonly postings: Postings;
  /** The word's position within the phrase. */
  readonly offset: number;
}

/** The documents that hold all of a phrase's words, in places that a subclass accepts. The rarest word leads. */
export abstract class PlacesMatcher extends Matcher {
  readonly cost: number;
  protected readonly rarestFirst: Postings[];
  private freq = 0;

  constructor(
    slots: readonly PhraseSlot[],
    protected readonly norms: Uint8Array,
    protected readonly bm25: Bm25,
  ) {
    super();
    this.rarestFirst = slots.map(slot => slot.postings).sort((a, b) => a.cost - b.cost);
    this.cost = this.rarestFirst[0].cost;
  }

  next(): number {
    return this.confirm(this.rarestFirst[0].next());
  }

  advance(target: number): number {
    return this.confirm(this.rarestFirst[0].advance(target));
  }

  score(): number {
    return this.bm25.score(this.freq, this.norms[this.doc]);
  }

  blockEnd(target: number): number {
    return this.rarestFirst[0].blockEnd(target);
  }

  /** The phrase's frequency in the document that all the words stand on. */
  protected abstract countPlaces(): number;

  private confirm(candidate: number): number {
    const { rarestFirst } = this;
    let doc = align(rarestFirst, candidate);
    while (doc !== END && (this.freq = this.countPlaces()) === 0) doc = align(rarestFirst, rarestFirst[0].next());
    return (this.doc = doc);
  }
}
