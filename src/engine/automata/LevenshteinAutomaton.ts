import { MAX_EDITS } from '../../query/limits.js';
import type { Automaton } from './Automaton.js';

/** Only the cells this near the diagonal of the table of distances can be within the limit. */
const BAND = 2 * MAX_EDITS + 1;
/** A row is its band, a cell that is always too far, and the band's minimum. */
const ROW = BAND + 2;
const MINIMUM = BAND + 1;
const FAR = MAX_EDITS + 1;

/**
 * The terms within some edits of a word. Its state at a depth is a row of the table of edit distances, whose cell `i`
 * is the distance to the word's first `depth + i - MAX_EDITS` characters. So there is nothing to build.
 */
export class LevenshteinAutomaton implements Automaton {
  private readonly word: number[];
  private readonly rows: number[];
  private readonly codes: number[] = [];
  private readonly fixed: number;

  constructor(
    word: string,
    private readonly edits: number,
    prefixLength: number,
    private readonly transpositions: boolean,
  ) {
    this.word = Array.from(word, char => char.codePointAt(0)!);
    this.fixed = Math.min(prefixLength, this.word.length);
    this.rows = new Array<number>((this.word.length + FAR + 1) * ROW).fill(FAR);
    for (let length = 0; length <= Math.min(MAX_EDITS, this.word.length); length++) {
      this.rows[MAX_EDITS + length] = length;
    }
    this.rows[MINIMUM] = 0;
  }

  step(depth: number, code: number): boolean {
    const { word, rows } = this;
    if (depth < this.fixed && code !== word[depth]) return false;
    this.codes[depth] = code;
    const previous = this.transpositions && depth > 0 ? this.codes[depth - 1] : -1;
    const above = depth * ROW;
    let minimum = FAR;
    for (let i = 0, left = FAR, length = depth + 1 - MAX_EDITS; i < BAND; i++, length++) {
      let distance = FAR;
      if (length === 0) distance = depth + 1;
      else if (length > 0 && length <= word.length) {
        const wanted = word[length - 1];
        distance = Math.min(rows[above + i] + (wanted === code ? 0 : 1), rows[above + i + 1] + 1, left + 1);
        if (wanted === previous && length > 1 && word[length - 2] === code) {
          distance = Math.min(distance, rows[above - ROW + i] + 1);
        }
      }
      rows[above + ROW + i] = left = distance;
      if (distance < minimum) minimum = distance;
    }
    rows[above + ROW + MINIMUM] = minimum;
    return minimum <= this.edits;
  }

  accepts(depth: number): boolean {
    return depth >= this.fixed && this.distance(depth) <= this.edits;
  }

  /** The edits between the word and the first `depth` characters, if these are accepted. */
  distance(depth: number): number {
    const cell = this.word.length - depth + MAX_EDITS;
    return cell >= 0 && cell < BAND ? this.rows[depth * ROW + cell] : FAR;
  }

  nextCode(depth: number, from: number): number {
    const { word, rows, edits } = this;
    if (depth < this.fixed) return word[depth] >= from ? word[depth] : -1;
    if (rows[depth * ROW + MINIMUM] < edits) return from;
    // With no edit left, only the word's own characters lead on.
    let lowest = -1;
    for (let i = 0, length = depth - MAX_EDITS; i < BAND && length < word.length; i++, length++) {
      if (rows[depth * ROW + i] > edits) continue;
      const code = word[length];
      if (code >= from && (lowest < 0 || code < lowest)) lowest = code;
    }
    return lowest;
  }
}
