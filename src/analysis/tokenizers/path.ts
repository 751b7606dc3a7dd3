import type { Tokenizer } from '../Analyzer.js';
import { sign } from '../signature.js';

/** All the ancestors of a huge path would take quadratic space. */
const MAX_ANCESTOR_LENGTH = 4096;

/** A path and each of its ancestors. A query is the path alone, so it finds what lies at or below it. */
export function pathTokenizer(delimiter: string, forQueries = false): Tokenizer {
  return {
    signature: sign('path/1', delimiter),
    forQueries: forQueries ? undefined : pathTokenizer(delimiter, true),

    tokenize(text, tokens) {
      const add = (end: number) => tokens.add(tokens.vocabulary.intern(text, 0, end), 0, 0, end);
      const length = text.length - (text !== delimiter && text.endsWith(delimiter) ? delimiter.length : 0);
      const limit = forQueries ? 0 : Math.min(length, MAX_ANCESTOR_LENGTH);
      for (let at = text.indexOf(delimiter, 1); at > 0 && at < limit; at = text.indexOf(delimiter, at + 1)) add(at);
      if (length > 0) add(length);
    },
  };
}
