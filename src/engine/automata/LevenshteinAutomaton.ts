import { MAX_EDITS } from '../../query/limits.js';
import { lowestBit } from '../BitSet.js';
import type { Automaton } from './Automaton.js';

/** Only the cells this near the diagonal of the table of distances can be within the limit. */
const BAND = 2 * MAX_EDITS + 1;
const CELLS = (1 << BAND) - 1;
/** A row is the cells within 0, 1 and 2 edits, and those whose last character was the one just read. */
const ROW = 4;
const MATCHED = 3;
const FAR = MAX_EDITS + 1;

/**
 * The terms within some edits of a word. Its state at a depth is a row of the table of edit distances, as sets of bits.
 * Cell `i` is the distance to the word's first `depth + i - MAX_EDITS` characters. So there is nothing to build.
 */
export class LevenshteinAutomaton implements Automaton {
  /** The word, padded with what no character equals. `padded[depth + i]` leads from cell `i` to the next row's. */
  private readonly padded: number[];
  private readonly length: number;
  private readonly rows: number[];
  private readonly fixed: number;

  constructor(
    word: string,
    private readonly edits: number,
    prefixLength: number,
    private readonly transpositions: boolean,
  ) {
    const padding = (length: number) => Array.from({ length }, () => -1);
    const codes = Array.from(word, char => char.codePointAt(0)!);
    this.padded = padding(MAX_EDITS).concat(codes, padding(BAND));
    this.length = codes.length;
    this.fixed = Math.min(prefixLength, codes.length);
    this.rows = new Array<number>((codes.length + FAR + 1) * ROW).fill(0);
    for (let within = 0; within <= MAX_EDITS; within++) {
      this.rows[within] = (((2 << within) - 1) << MAX_EDITS) & this.cellsAt(0);
    }
  }

  step(depth: number, code: number): boolean {
    const { padded, rows } = this;
    if (depth < this.fixed && code !== padded[depth + MAX_EDITS]) return false;
    let matched = 0;
    for (let i = 0; i < BAND; i++) matched |= Number(padded[depth + i] === code) << i;
    const above = depth * ROW;
    const cells = this.cellsAt(depth + 1);
    const swapped = this.transpositions ? (matched << 1) & (rows[above + MATCHED] >> 1) : 0;
    let reached = (rows[above + ROW] = rows[above] & matched);
    for (let within = 1; within <= this.edits; within++) {
      const fewer = rows[above + within - 1];
      // A match; or one edit more: a substitution, an insertion, a deletion or a swap.
      reached = (rows[above + within] & matched) | fewer | (fewer >> 1) | (reached << 1);
      if (swapped !== 0) reached |= rows[above - ROW + within - 1] & swapped;
      rows[above + ROW + within] = reached &= cells;
    }
    rows[above + ROW + MATCHED] = matched;
    return reached !== 0;
  }

  accepts(depth: number): boolean {
    return depth >= this.fixed && this.distance(depth) <= this.edits;
  }

  /** The edits between the word and the first `depth` characters, if these are accepted. */
  distance(depth: number): number {
    const cell = this.length - depth + MAX_EDITS;
    if (cell < 0 || cell >= BAND) return FAR;
    for (let within = 0; within <= this.edits; within++)
      if ((this.rows[depth * ROW + within] >> cell) & 1) return within;
    return FAR;
  }

  nextCode(depth: number, from: number): number {
    const { padded, rows, edits } = this;
    if (depth < this.fixed) return padded[depth + MAX_EDITS] >= from ? padded[depth + MAX_EDITS] : -1;
    if (edits > 0 && rows[depth * ROW + edits - 1] !== 0) return from;
    // With no edit left, only the word's own characters lead on.
    let lowest = -1;
    for (let cells = rows[depth * ROW + edits]; cells !== 0; cells &= cells - 1) {
      const code = padded[depth + lowestBit(cells)];
      if (code >= from && (lowest < 0 || code < lowest)) lowest = code;
    }
    return lowest;
  }

  /** Those that do not lie past the word's end. */
  private cellsAt(depth: number): number {
    const count = this.length - depth + MAX_EDITS + 1;
    return count >= BAND ? CELLS : (1 << Math.max(0, count)) - 1;
  }
}
