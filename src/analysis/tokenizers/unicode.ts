import type { Tokenizer } from '../Analyzer.js';
import { RUNTIME_UNICODE } from '../unicode/version.js';
import { nextWordBoundary } from '../unicode/wordBoundaries.js';

const MEANINGFUL = /[\p{L}\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}]/u;

/** Splits at Unicode's default word boundaries, and keeps the pieces that hold a letter, a digit or an emoji. */
export const unicodeTokenizer: Tokenizer = {
  signature: `unicode/1${RUNTIME_UNICODE}`,

  tokenize(text, tokens) {
    for (let start = 0, end; start < text.length; start = end) {
      end = nextWordBoundary(text, start);
      if (MEANINGFUL.test(text.slice(start, end))) {
        tokens.add(tokens.vocabulary.intern(text, start, end), tokens.count, start, end);
      }
    }
  },
};
