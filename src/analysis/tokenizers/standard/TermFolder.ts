import { TermBytes, type Vocabulary } from '../../Vocabulary.js';

/** Nothing is left of the text. */
export const EMPTY = -1;

const folded = new TermBytes(256);

/** Turns a piece of text into its folded term. */
export class TermFolder {
  private readonly asciiBytes: Uint8Array;

  /** `fold` must turn each ASCII character into one, whatever stands around it. */
  constructor(readonly fold: (text: string) => string) {
    this.asciiBytes = Uint8Array.from({ length: 128 }, (_, code) => fold(String.fromCharCode(code)).charCodeAt(0));
  }

  /** The term, or EMPTY. */
  term(text: string, start: number, end: number, vocabulary: Vocabulary): number {
    const { asciiBytes } = this;
    const { bytes, capacity } = folded;
    const limit = Math.min(end - start, capacity);
    let length = 0;
    for (let code; length < limit && (code = text.charCodeAt(start + length)) < 128;)
      bytes[length++] = asciiBytes[code];
    if (length > 0 && length === end - start) return vocabulary.internBytes(folded, 0, length);

    // Other text is slow to fold, so that is done once per distinct spelling.
    const spelling = vocabulary.intern(text, start, end);
    const answers = vocabulary.memo(this);
    if (answers[spelling] === 0) {
      const term = this.fold(text.slice(start, end));
      answers[spelling] = term === '' ? EMPTY : vocabulary.intern(term) + 1;
    }
    return answers[spelling] === EMPTY ? EMPTY : answers[spelling] - 1;
  }
}
