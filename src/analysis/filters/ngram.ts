import type { TokenFilter } from '../Analyzer.js';
import { forEachGram, type GramShape } from '../grams.js';
import { sign } from '../signature.js';
import { ExpandingFilter } from './ExpandingFilter.js';

/** Replaces each word by its grams, which keep its position and offsets. */
export function ngramFilter(shape: GramShape, forQueries = false): TokenFilter {
  const signature = sign('ngram/1', shape);
  const expanding = new ExpandingFilter(signature, word => {
    const grams = new Set<string>();
    forEachGram(word, shape, forQueries, (start, end) => grams.add(word.slice(start, end)));
    return [...grams];
  });
  // Without `formsOf`: the grams of a stop word are no stop words.
  return {
    signature,
    forQueries: forQueries ? undefined : ngramFilter(shape, true),
    filter: tokens => expanding.filter(tokens),
  };
}
