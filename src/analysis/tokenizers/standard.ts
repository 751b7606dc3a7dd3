import type { Tokenizer } from '../Analyzer.js';
import { HASH_SEED, hashByte } from '../Vocabulary.js';

/** Longer runs are cut into tokens of this length. */
const MAX_TOKEN_LENGTH = 255;
const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]{0,254}/uy;
/** The lower case of each ASCII letter and digit; 0 for the rest. */
const FOLDED = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code).toLowerCase();
  return /[a-z0-9]/.test(character) ? character.charCodeAt(0) : 0;
});
const word = new Uint8Array(MAX_TOKEN_LENGTH);

/** Runs of letters and digits, with case and accents folded. */
export const standardTokenizer: Tokenizer = {
  signature: 'standard/1',
  normalize: fold,

  tokenize(text, tokens) {
    const { vocabulary } = tokens;
    let position = 0;
    for (let at = 0; at < text.length;) {
      const start = at;
      let hash = HASH_SEED;
      let length = 0;
      let code = 0;
      while (at < text.length && length < MAX_TOKEN_LENGTH && (code = text.charCodeAt(at)) < 128 && FOLDED[code]) {
        hash = hashByte(hash, (word[length++] = FOLDED[code]));
        at++;
      }
      if (code >= 128) {
        WORD.lastIndex = start;
        at = WORD.test(text) ? WORD.lastIndex : start;
        if (at > start) tokens.add(vocabulary.intern(fold(text.slice(start, at))), position++, start, at);
      } else if (length > 0) {
        tokens.add(vocabulary.internBytes(word, length, hash), position++, start, at);
      }
      if (at === start) at++;
    }
  },
};

function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '');
}
