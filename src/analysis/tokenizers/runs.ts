import type { Tokenizer } from '../Analyzer.js';
import { CJK, kindOf, LETTER, MARK, UNSPACED } from '../unicode/characterKinds.js';
import { UNICODE_RULES, UNSETTLED } from '../unicode/version.js';
import { MAX_TOKEN_LENGTH } from './standard/Scanner.js';

const LETTER_KINDS = [LETTER, MARK, CJK, UNSPACED];

export const whitespaceTokenizer = runTokenizer('whitespace/1', code =>
  code < 128 ? code > 32 : !/[\s\x85]/.test(String.fromCodePoint(code)),
);

export const letterTokenizer = runTokenizer(
  `letter/1${UNICODE_RULES}`,
  code => LETTER_KINDS.includes(kindOf(code)) && !isDigit(code),
);

function isDigit(codePoint: number): boolean {
  if (codePoint < 128) return codePoint >= 0x30 && codePoint <= 0x39;
  const character = String.fromCodePoint(codePoint);
  return /\p{Nd}/u.test(character) && !UNSETTLED.test(character);
}

/** Each run of the code points that `belongs` accepts is a token. */
function runTokenizer(signature: string, belongs: (codePoint: number) => boolean): Tokenizer {
  return {
    signature,

    tokenize(text, tokens) {
      for (let start = 0, at = 0; at <= text.length;) {
        const code = text.codePointAt(at) ?? 0;
        const isInside = belongs(code);
        if (at > start && (!isInside || at - start >= MAX_TOKEN_LENGTH)) {
          tokens.add(tokens.vocabulary.intern(text, start, at), tokens.count, start, at);
          start = at;
        }
        at += code > 0xffff ? 2 : 1;
        if (!isInside) start = at;
      }
    },
  };
}
