import type { Bm25 } from './Bm25.js';
import { PlacesMatcher, type PhraseSlot } from './PlacesMatcher.js';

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
export class SloppyPhraseMatcher extends PlacesMatcher {
  private readonly words: Word[];

  constructor(
    slots: readonly PhraseSlot[],
    private readonly slop: number,
    norms: Uint8Array,
    bm25: Bm25,
  ) {
    super(slots, norms, bm25);
    this.words = slots.map(({ postings, offset }) => ({
      postings,
      offset,
      positions: NO_POSITIONS,
      count: 0,
      index: 0,
    }));
  }

  /** Each place uses up a position of one word. */
  maxScore(from: number, to: number): number {
    let impact = 0;
    for (const postings of this.rarestFirst) impact += postings.maxImpact(from, to, this.bm25.normWeights);
    return this.bm25.scoreOfImpact(impact);
  }

  /** Moves the word that lags on, again and again. While the same word lags, only its best fit is a place. */
  protected countPlaces(): number {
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
