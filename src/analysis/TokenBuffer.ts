import { grow } from './grow.js';
import { Vocabulary } from './Vocabulary.js';

/** Keeps the search for repeats linear where one position has very many tokens. A missed repeat is harmless. */
const MAX_LOOKBACK = 8;

export type TokenArrays = Pick<TokenBuffer, 'count' | 'terms' | 'positions' | 'positionLengths' | 'starts' | 'ends'>;

/**
 * The tokens of one text, as parallel arrays that are reused from text to text. Positions start at 0 and never
 * fall; tokens at one position are alternatives, and a skipped position is a removed word.
 */
export class TokenBuffer {
  count = 0;
  /** Ids in `vocabulary`. */
  terms: Int32Array = new Int32Array(64);
  positions: Int32Array = new Int32Array(64);
  /** How many positions a token covers: the token after it stands at its position plus this. */
  positionLengths: Int32Array = new Int32Array(64);
  /** Offsets into the original text, in UTF-16 code units. */
  starts: Int32Array = new Int32Array(64);
  ends: Int32Array = new Int32Array(64);

  constructor(readonly vocabulary = new Vocabulary()) {}

  /** Makes room for `count` more tokens; the arrays may be new afterwards. */
  reserve(count: number): void {
    if (this.count + count > this.terms.length) this.enlarge(this.count + count);
  }

  add(term: number, position: number, start: number, end: number, positionLength = 1): void {
    this.reserve(1);
    const index = this.count++;
    this.terms[index] = term;
    this.positions[index] = position;
    this.positionLengths[index] = positionLength;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  /** Adds a token at `index`, and moves those after it. */
  insert(index: number, term: number, position: number, start: number, end: number, positionLength: number): void {
    this.add(term, position, start, end);
    for (let i = this.count - 1; i > index; i--) this.move(i - 1, i);
    const { count } = this;
    this.count = index;
    this.add(term, position, start, end, positionLength);
    this.count = count;
  }

  /** Empties the buffer and returns what it held, for filters that write more tokens than they read. */
  take(): TokenArrays {
    const { count } = this;
    this.count = 0;
    return {
      count,
      terms: this.terms.slice(0, count),
      positions: this.positions.slice(0, count),
      positionLengths: this.positionLengths.slice(0, count),
      starts: this.starts.slice(0, count),
      ends: this.ends.slice(0, count),
    };
  }

  /** Whether the last of the first `count` tokens, or an alternative to it, is this term at this position. */
  repeats(term: number, position: number, positionLength: number, count = this.count): boolean {
    for (let i = count - 1; i >= 0 && i >= count - MAX_LOOKBACK && this.positions[i] === position; i--) {
      if (this.terms[i] === term && this.positionLengths[i] === positionLength) return true;
    }
    return false;
  }

  /** Copies a token to another index, for filters that drop tokens in place. */
  move(from: number, to: number): void {
    this.terms[to] = this.terms[from];
    this.positions[to] = this.positions[from];
    this.positionLengths[to] = this.positionLengths[from];
    this.starts[to] = this.starts[from];
    this.ends[to] = this.ends[from];
  }

  private enlarge(length: number): void {
    this.terms = grow(this.terms, length);
    this.positions = grow(this.positions, length);
    this.positionLengths = grow(this.positionLengths, length);
    this.starts = grow(this.starts, length);
    this.ends = grow(this.ends, length);
  }
}
