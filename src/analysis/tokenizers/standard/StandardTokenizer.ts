import type { Tokenizer } from '../../Analyzer.js';
import type { TokenBuffer } from '../../TokenBuffer.js';
import { APOSTROPHES, foldAll, foldForms } from '../../unicode/folding.js';
import { UNICODE_RULES } from '../../unicode/version.js';
import { HASH_SEED, hashByte } from '../../Vocabulary.js';
import { JOINERS } from './punctuation.js';
import { MAX_TOKEN_LENGTH, Scanner, type ScanOptions } from './Scanner.js';

const SPACE = 0x20;
const DOT = 0x2e;

const asciiTable = (value: (character: string) => number) =>
  Uint8Array.from({ length: 128 }, (_, code) => value(String.fromCharCode(code)));

/** The byte that each ASCII letter and digit has in a term; 0 for the rest. */
const AS_WRITTEN = asciiTable(character => (/[a-z\d]/i.test(character) ? character.charCodeAt(0) : 0));
const LOWER_CASE = asciiTable(character => AS_WRITTEN[character.toLowerCase().charCodeAt(0)]);

/** What a character right after a word does to it. */
const ENDS = 0;
const MAY_JOIN = 1;
const MAY_EXTEND = 2;
const AFTER_WORD = asciiTable(character => {
  if ('+#'.includes(character)) return MAY_EXTEND;
  return (JOINERS + APOSTROPHES).includes(character) ? MAY_JOIN : ENDS;
});

const word = new Uint8Array(MAX_TOKEN_LENGTH);

export interface StandardOptions extends Omit<ScanOptions, 'fold'> {
  /** Folds case and accents while it reads, which is faster than filters are. */
  readonly folds: boolean;
}

/** Words of every script. Plain ASCII words, the bulk of most text, are read here; a `Scanner` reads the rest. */
export class StandardTokenizer implements Tokenizer {
  readonly signature: string;
  readonly forQueries?: Tokenizer;
  private readonly bytes: Uint8Array;
  private readonly options: ScanOptions;

  constructor({ folds, apostropheParts, forQueries }: StandardOptions) {
    this.signature = `standard/1 ${UNICODE_RULES} ${folds} ${apostropheParts}`;
    this.bytes = folds ? LOWER_CASE : AS_WRITTEN;
    this.options = { fold: folds ? foldAll : foldForms, apostropheParts, forQueries };
    if (!forQueries) this.forQueries = new StandardTokenizer({ folds, apostropheParts, forQueries: true });
  }

  /** Does the work of this tokenizer and of the filters `lowercase` and `foldAccents`. */
  folding(): StandardTokenizer {
    return new StandardTokenizer({ ...this.options, folds: true });
  }

  normalize(fragment: string): string {
    return this.options.fold(fragment);
  }

  tokenize(text: string, tokens: TokenBuffer): void {
    const { bytes } = this;
    const { vocabulary } = tokens;
    const size = text.length;
    let scanner: Scanner | undefined;
    let position = 0;
    let before = SPACE;
    for (let at = 0; at < size;) {
      let code = text.charCodeAt(at);
      let byte = code < 128 ? bytes[code] : 0;
      if (byte === 0 && code < 128) {
        before = code;
        at++;
        continue;
      }

      const start = at;
      let hash = HASH_SEED;
      let length = 0;
      while (byte !== 0) {
        word[length++] = byte;
        hash = hashByte(hash, byte);
        code = ++at < size && length < MAX_TOKEN_LENGTH ? text.charCodeAt(at) : SPACE;
        byte = code < 128 ? bytes[code] : 0;
      }

      if (before !== DOT && (code === SPACE || endsWord(code, text, at))) {
        tokens.add(vocabulary.internBytes(word, length, hash), position++, start, at);
        // The separator that ended the word needs no second look, unless the word was cut.
        before = code;
        if (length < MAX_TOKEN_LENGTH) at++;
      } else {
        scanner ??= new Scanner(text, tokens, this.options);
        scanner.position = position;
        at = scanner.scan(start);
        position = scanner.position;
        // A full-width dot is the one that this loop cannot see.
        before = text.charCodeAt(at - 1) === 0xff0e ? DOT : SPACE;
      }
    }
  }
}

function endsWord(code: number, text: string, at: number): boolean {
  if (code >= 128) return false;
  const effect = AFTER_WORD[code];
  return effect === ENDS || (effect === MAY_JOIN && (at + 1 === text.length || text.charCodeAt(at + 1) <= SPACE));
}
