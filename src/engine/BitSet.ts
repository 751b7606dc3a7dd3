import { END } from './reader.js';

/** A set of document numbers below a fixed size. */
export class BitSet {
  constructor(readonly words: Int32Array) {}

  static ofSize(size: number): BitSet {
    return new BitSet(new Int32Array((size + 31) >>> 5));
  }

  has(doc: number): boolean {
    return (this.words[doc >>> 5] & (1 << doc)) !== 0;
  }

  add(doc: number): void {
    this.words[doc >>> 5] |= 1 << doc;
  }

  /** The first member at or after `from`, or END. */
  nextFrom(from: number): number {
    const { words } = this;
    let index = from >>> 5;
    if (index >= words.length) return END;
    let word = words[index] & (-1 << from);
    while (word === 0) {
      if (++index === words.length) return END;
      word = words[index];
    }
    return (index << 5) | lowestBit(word);
  }

  /** Takes out the members of `other`, which has the same size. */
  subtract(other: BitSet): void {
    const { words } = this;
    const others = other.words;
    for (let i = 0; i < words.length; i++) words[i] &= ~others[i];
  }

  /** Adds the members of `other`, which has the same size. */
  unite(other: BitSet): void {
    const { words } = this;
    const others = other.words;
    for (let i = 0; i < words.length; i++) words[i] |= others[i];
  }

  /** Keeps only the members of `other`, which has the same size. */
  intersect(other: BitSet): void {
    const { words } = this;
    const others = other.words;
    for (let i = 0; i < words.length; i++) words[i] &= others[i];
  }

  /** Keeps only the members that pass. */
  retain(passes: (doc: number) => boolean): void {
    const { words } = this;
    for (let i = 0; i < words.length; i++) {
      let kept = 0;
      for (let word = words[i]; word !== 0; word &= (word - 1) | 0) {
        const bit = lowestBit(word);
        kept |= +passes((i << 5) | bit) << bit;
      }
      words[i] = kept;
    }
  }

  count(): number {
    const { words } = this;
    let count = 0;
    for (let i = 0; i < words.length; i++) count = (count + countBits(words[i])) | 0;
    return count;
  }

  clone(): BitSet {
    return new BitSet(this.words.slice());
  }
}

/** The index of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & (0 - word));
}

export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
