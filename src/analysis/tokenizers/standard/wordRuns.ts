import { TermBytes } from '../../Vocabulary.js';

/*
 * Finds the runs of a piece of text that may be words: ASCII letters and digits, and all that is not ASCII. It reads
 * four characters at a time and never branches on one, since where a word ends is what a processor cannot predict.
 */

/** The most characters in one piece. */
export const PIECE_SIZE = 4096;
/** Stands for every character beyond ASCII. */
export const FOREIGN = 0x80;

const STRIDE = 32;
/** Below this, copying by hand beats a call to the encoder. */
const MIN_ENCODED_LENGTH = 48;
const HIGH_BITS = 0x80808080 | 0;
const encoder = new TextEncoder();

/** The piece, a byte for each character, and then spaces. One serves all, since nothing interrupts a tokenizer. */
export const piece = new TermBytes(PIECE_SIZE + STRIDE);
/** Where each run starts, and where it ends. */
export const edges = new Int32Array(PIECE_SIZE + 2);

/** Copies `length` characters into `piece`, and returns whether all are ASCII. */
export function loadPiece(text: string, from: number, length: number): boolean {
  const { bytes, view } = piece;
  let isAscii = false;
  if (length >= MIN_ENCODED_LENGTH) {
    const part = length === text.length ? text : text.slice(from, from + length);
    const { read, written } = encoder.encodeInto(part, bytes);
    isAscii = read === length && written === length;
  }
  if (!isAscii) {
    let all = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(from + i);
      all |= code;
      bytes[i] = code < FOREIGN ? code : FOREIGN;
    }
    isAscii = all < FOREIGN;
  }
  for (let at = length; at < length + STRIDE; at += 4) view.setInt32(at, 0x20202020);
  return isAscii;
}

/** Fills `edges` for the first `length` of `piece`, and returns how many there are. */
export function findRuns(length: number, lowerCase: boolean): number {
  const { view } = piece;
  const caseBits = lowerCase ? 0x20202020 : 0;
  let count = 0;
  for (let base = 0, carry = 0; base <= length; base = (base + STRIDE) | 0) {
    let inRun = 0;
    for (let i = 0; i < STRIDE; i += 4) {
      const four = view.getInt32((base + i) | 0, true);
      // Adding 0x80 less a bound sets the high bit of each byte that has reached the bound.
      const low = four & ~HIGH_BITS;
      const folded = low | 0x20202020;
      const letters = (folded + 0x1f1f1f1f) & ~(folded + 0x05050505) & HIGH_BITS;
      const digits = (low + 0x50505050) & ~(low + 0x46464646);
      view.setInt32((base + i) | 0, four | ((letters >>> 2) & caseBits), true);
      // The product gathers the four high bits in its top four.
      inRun = (inRun >>> 4) | (Math.imul((letters | digits | four) & HIGH_BITS, 0x00204081) & 0xf0000000);
    }
    for (let changes = inRun ^ ((inRun << 1) | carry); changes !== 0; changes &= (changes - 1) | 0) {
      edges[count++] = (base + 31 - Math.clz32(changes & (0 - changes))) | 0;
    }
    carry = inRun >>> 31;
  }
  return count;
}
