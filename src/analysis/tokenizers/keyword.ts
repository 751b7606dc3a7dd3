import type { Tokenizer } from '../Analyzer.js';

/** The whole text as one token. */
export const keywordTokenizer: Tokenizer = {
  signature: 'keyword/1',

  tokenize(text, tokens) {
    if (text !== '') tokens.add(tokens.vocabulary.intern(text), 0, 0, text.length);
  },
};
