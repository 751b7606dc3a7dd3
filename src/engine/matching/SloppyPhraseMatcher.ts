import { END, type Postings } from '../reader.js';
import type { Bm25 } from './Bm25.js';
import { align, Matcher } from './Matcher.js';
import type { PhraseSlot } from './PhraseMatcher.js';

/** A word of the phrase, standing on one of its positions in the current document. */
interface Word extends PhraseSlot {
  positions: Int32Array;
  count: number;
  index: number;
}

const NO_POSITIONS = new Int32Array(0);

/**
 * The documents that hold a phrase's words nearly in place. Each word's position, less its offset in the phrase, says
 * where the phrase would start; these starts may lie `slop` apart. A place counts for less the further apart they are.
 */
export class SloppyPhraseMatcher extends Matcher {
  readonly cost: number;
  private readonly rarestFirst: Postings[];
  private readonly words: Word[];
  private freq = 0;

  constructor(
    slots: readonly PhraseSlot[],
    private readonly slop: number,
    private readonly norms: Uint8Array,
    private readonly bm25: Bm25,
  ) {
    super();
    this.rarestFirst = slots.map(slot => slot.postings).sort((a, b) => a.cost - b.cost);
    this.words = slots.map(({ postings, offset }) => ({
      postings,
      offset,
      positions: NO_POSITIONS,
      count: 0,
      index: 0,
    }));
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

  /** Each place uses up a position of one word. */
  maxScore(from: number, to: number): number {
    let impact = 0;
    for (const postings of this.rarestFirst) impact += postings.maxImpact(from, to, this.bm25.normWeights);
    return this.bm25.scoreOfImpact(impact);
  }

  blockEnd(target: number): number {
    return this.rarestFirst[0].blockEnd(target);
  }

  private confirm(candidate: number): number {
    const { rarestFirst } = this;
    let doc = align(rarestFirst, candidate);
    while (doc !== END && (this.freq = this.weighPlaces()) === 0) doc = align(rarestFirst, rarestFirst[0].next());
    return (this.doc = doc);
  }

  /** Moves the word that lags on, again and again. While the same word lags, only its best fit is a place. */
  private weighPlaces(): number {
    const { words, slop } = this;
    for (const word of words) {
      word.positions = word.postings.positions();
      word.count = word.postings.freq();
      word.index = -1;
    }
    if (!words.every(word => this.move(word))) return 0;
    let freq = 0;
    let best = 0;
    for (let moved: Word | undefined; ;) {
      let lagging = words[0];
      let latest = startOf(lagging);
      for (const word of words) {
        latest = Math.max(latest, startOf(word));
        if (startOf(word) < startOf(lagging) || (word === moved && startOf(word) === startOf(lagging))) lagging = word;
      }
      if (lagging !== moved) {
        freq += best;
        best = 0;
      }
      const spread = latest - startOf(lagging);
      if (spread <= slop) best = Math.max(best, 1 / (1 + spread));
      if (!this.move((moved = lagging))) return freq + best;
    }
  }

  /** One position cannot serve two words, so the later of the two moves on. Returns false when a word runs out. */
  private move(first: Word): boolean {
    for (let word: Word | undefined = first; word !== undefined;) {
      if (++word.index === word.count) return false;
      const rival = this.rivalOf(word);
      word = rival && (rival.offset > word.offset ? rival : word);
    }
    return true;
  }

  private rivalOf(word: Word): Word | undefined {
    const position = word.positions[word.index];
    for (const other of this.words) {
      if (other !== word && other.index >= 0 && other.positions[other.index] === position) return other;
    }
    return undefined;
  }
}

function startOf({ positions, index, offset }: Word): number {
  return positions[index] - offset;
}
