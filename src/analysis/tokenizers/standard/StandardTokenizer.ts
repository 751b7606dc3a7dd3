import type { Tokenizer } from '../../Analyzer.js';
import type { TokenBuffer } from '../../TokenBuffer.js';
import { APOSTROPHES, foldAll, foldForms } from '../../unicode/folding.js';
import { UNICODE_RULES } from '../../unicode/version.js';
import { dictionarySignature } from './dictionary.js';
import { JOINERS } from './punctuation.js';
import { MAX_TOKEN_LENGTH, Scanner, type ScanOptions } from './Scanner.js';
import { TermFolder } from './TermFolder.js';
import { edges, findRuns, FOREIGN, loadPiece, piece, PIECE_SIZE } from './wordRuns.js';

const DOT = 0x2e;
const FOLDING_ALL = new TermFolder(foldAll);
const FOLDING_FORMS = new TermFolder(foldForms);

/** What a character right after a word does to it, as bits: it may join the next word on, or may extend the word. */
const MAY_JOIN = 1;
const MAY_EXTEND = 2;
const AFTER_WORD = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code >= FOREIGN || /[a-z\d+#]/i.test(character)) return MAY_JOIN | MAY_EXTEND;
  return (JOINERS + APOSTROPHES).includes(character) ? MAY_JOIN : 0;
});

const guesses = new Int32Array(edges.length / 2);

export interface StandardOptions extends Omit<ScanOptions, 'folder'> {
  /** Folds case and accents while it reads, which is faster than filters are. */
  readonly folds: boolean;
}

/** Words of every script. Plain ASCII words, the bulk of most text, are read here; a `Scanner` reads the rest. */
export class StandardTokenizer implements Tokenizer {
  readonly signature: string;
  readonly forQueries?: Tokenizer;
  private readonly folds: boolean;
  private readonly options: ScanOptions;

  constructor({ folds, apostropheParts, forQueries }: StandardOptions) {
    this.signature = `standard/2 ${folds} ${apostropheParts}${UNICODE_RULES}${dictionarySignature()}`;
    this.folds = folds;
    this.options = { folder: folds ? FOLDING_ALL : FOLDING_FORMS, apostropheParts, forQueries };
    if (!forQueries) this.forQueries = new StandardTokenizer({ folds, apostropheParts, forQueries: true });
  }

  /** Does the work of this tokenizer and of the filters `lowercase` and `foldAccents`. */
  folding(): StandardTokenizer {
    return new StandardTokenizer({ ...this.options, folds: true });
  }

  normalize(fragment: string): string {
    return this.options.folder.fold(fragment);
  }

  tokenize(text: string, tokens: TokenBuffer): void {
    const scanner = new Scanner(text, tokens, this.options);
    for (let at = 0; at < text.length;) at = this.readPiece(text, at, tokens, scanner);
  }

  /** Adds the tokens of the piece that starts at `from`, and returns where to go on. */
  private readPiece(text: string, from: number, tokens: TokenBuffer, scanner: Scanner): number {
    const length = Math.min(PIECE_SIZE, text.length - from);
    const isAscii = loadPiece(text, from, length);
    const count = findRuns(length, this.folds);
    tokens.vocabulary.guessAll(piece, edges, count, guesses);
    // Two characters tell what ends a word, so the last runs of a piece that was cut are the scanner's. So is the first.
    let plainCount = count;
    if (from + length < text.length) while (plainCount > 0 && edges[plainCount - 1] > length - 2) plainCount -= 2;
    let scanned = from > 0 ? 0 : -1;
    for (let run = 0; run < count; run += 2) {
      if (edges[run] > scanned) {
        const first = run;
        run = addPlainWords(run, plainCount, isAscii, from, scanner.position, tokens);
        scanner.position += (run - first) >> 1;
        if (run === count) break;
      }
      let at = from + Math.max(edges[run], scanned);
      while (at < from + edges[run + 1]) at = scanner.scan(at);
      scanned = at - from;
    }
    return from + Math.max(length, scanned);
  }
}

/** The hottest loop of indexing. Adds runs until it meets one that needs the scanner, and returns that one. */
function addPlainWords(
  run: number,
  endRun: number,
  isAscii: boolean,
  offset: number,
  position: number,
  tokens: TokenBuffer,
): number {
  tokens.reserve((endRun - run) >> 1);
  const { vocabulary, terms, positions, positionLengths, starts, ends } = tokens;
  const { bytes } = piece;
  let { count } = tokens;
  for (; run < endRun; run = (run + 2) | 0, count = (count + 1) | 0, position = (position + 1) | 0) {
    const start = edges[run];
    const end = edges[run | 1];
    if ((AFTER_WORD[bytes[end]] & (AFTER_WORD[bytes[(end + 1) | 0]] | MAY_EXTEND)) !== 0) break;
    if (start > 0 && bytes[(start - 1) | 0] === DOT) break;
    let term = guesses[run >> 1];
    // A run with `FOREIGN` in it is not UTF-8, so it never has a guess.
    if (term < 0) {
      if (end - start >= MAX_TOKEN_LENGTH || (!isAscii && hasForeign(start, end))) break;
      term = vocabulary.internBytes(piece, start, end - start);
    }
    terms[count] = term;
    positions[count] = position;
    positionLengths[count] = 1;
    starts[count] = offset + start;
    ends[count] = offset + end;
  }
  tokens.count = count;
  return run;
}

function hasForeign(start: number, end: number): boolean {
  const { bytes } = piece;
  while (start < end && bytes[start] !== FOREIGN) start++;
  return start < end;
}
