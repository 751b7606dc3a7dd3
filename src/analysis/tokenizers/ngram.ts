import type { Tokenizer } from '../Analyzer.js';
import { forEachGram, type GramShape } from '../grams.js';
import { sign } from '../signature.js';

/** Grams of the whole text. Those with one start share a position, so a phrase finds any substring. */
export function ngramTokenizer(shape: GramShape, forQueries = false): Tokenizer {
  return {
    signature: sign('ngram/1', shape),
    forQueries: forQueries ? undefined : ngramTokenizer(shape, true),

    tokenize(text, tokens) {
      forEachGram(text, shape, forQueries, (start, end, position) => {
        tokens.add(tokens.vocabulary.intern(text, start, end), position, start, end);
      });
    },
  };
}
