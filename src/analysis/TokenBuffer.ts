import { grow } from './grow.js';
import { Vocabulary } from './Vocabulary.js';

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

  add(term: number, position: number, start: number, end: number, positionLength = 1): void {
    const index = this.count++;
    if (index === this.terms.length) this.enlarge();
    this.terms[index] = term;
    this.positions[index] = position;
    this.positionLengths[index] = positionLength;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  /** Copies a token to an earlier index, for filters that drop tokens in place. */
  move(from: number, to: number): void {
    this.terms[to] = this.terms[from];
    this.positions[to] = this.positions[from];
    this.positionLengths[to] = this.positionLengths[from];
    this.starts[to] = this.starts[from];
    this.ends[to] = this.ends[from];
  }

  private enlarge(): void {
    this.terms = grow(this.terms, this.count);
    this.positions = grow(this.positions, this.count);
    this.positionLengths = grow(this.positionLengths, this.count);
    this.starts = grow(this.starts, this.count);
    this.ends = grow(this.ends, this.count);
  }
}
