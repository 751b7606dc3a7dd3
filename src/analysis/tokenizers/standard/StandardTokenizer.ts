import type { Tokenizer } from '../../Analyzer.js';
import type { TokenBuffer } from '../../TokenBuffer.js';
import { APOSTROPHES, foldAll, foldForms } from '../../unicode/folding.js';
import { UNICODE_RULES } from '../../unicode/version.js';
import { HASH_SEED, hashByte } from '../../Vocabulary.js';
import { dictionarySignature } from './dictionary.js';
import { JOINERS } from './punctuation.js';
import { MAX_TOKEN_LENGTH, Scanner, type ScanOptions } from './Scanner.js';

const SPACE = 0x20;
const DOT = 0x2e;
const FULL_WIDTH_DOT = 0xff0e;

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
  if (/[a-z\d+#]/i.test(character)) return MAY_EXTEND;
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
    this.signature = `standard/2 ${folds} ${apostropheParts}${UNICODE_RULES}${dictionarySignature()}`;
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
    const scanner = new Scanner(text, tokens, this.options);
    for (let at = 0; (at = readPlainWords(text, at, this.bytes, tokens, scanner)) < text.length;) at = scanner.scan(at);
  }
}

/** The hottest loop of indexing. Adds words until it meets one that needs the scanner, and returns where that starts. */
function readPlainWords(text: string, from: number, bytes: Uint8Array, tokens: TokenBuffer, scanner: Scanner): number {
  const { vocabulary } = tokens;
  const size = text.length;
  const seed = HASH_SEED;
  let { position } = scanner;
  let before = from === 0 ? SPACE : text.charCodeAt(from - 1);
  let start = from;
  while (start < size) {
    let code = text.charCodeAt(start);
    if (code >= 128) break;
    let byte = bytes[code];
    if (byte === 0) {
      before = code;
      start++;
      continue;
    }
    if (before === DOT || before === FULL_WIDTH_DOT) break;

    const limit = Math.min(size, start + word.length);
    let hash = seed;
    let end = start;
    do {
      word[end - start] = byte;
      hash = hashByte(hash, byte);
      code = ++end < limit ? text.charCodeAt(end) : SPACE;
      byte = code < 128 ? bytes[code] : 0;
    } while (byte !== 0);
    if (code !== SPACE && !endsWord(code, end + 1 < size ? text.charCodeAt(end + 1) : SPACE)) break;

    tokens.add(vocabulary.internBytes(word, end - start, hash), position++, start, end);
    // The separator that ended the word needs no second look, unless the word was cut.
    start = end < limit ? end + 1 : end;
    before = code;
  }
  scanner.position = position;
  return start;
}

function endsWord(code: number, next: number): boolean {
  if (code >= 128) return false;
  const effect = AFTER_WORD[code];
  return effect === ENDS || (effect === MAY_JOIN && next < 128 && AFTER_WORD[next] === ENDS);
}
