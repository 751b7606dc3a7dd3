import { countBits, lowestBit } from '../BitSet.js';

/* A dense term's documents: a bit set that starts at `at` in a blob. */

/** The first set bit from `from` on. There must be one. */
export function nextBit(view: DataView, at: number, from: number): number {
  let index = from >>> 5;
  let word = view.getInt32(at + index * 4, true) & (-1 << from);
  while (word === 0) word = view.getInt32(at + ++index * 4, true);
  return (index << 5) | lowestBit(word);
}

/** How many bits are set from `from` to `to`, inclusive. */
export function countBitsBetween(view: DataView, at: number, from: number, to: number): number {
  let index = from >>> 5;
  let word = view.getInt32(at + index * 4, true) & (-1 << from);
  let count = 0;
  for (const last = to >>> 5; index < last; word = view.getInt32(at + ++index * 4, true)) count += countBits(word);
  return count + countBits(word << ~to);
}
