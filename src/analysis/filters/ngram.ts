import type { TokenFilter } from '../Analyzer.js';
import { forEachGram, type GramShape } from '../grams.js';
import { sign } from '../signature.js';

/** Replaces each word by its grams, which keep its position and offsets. */
export function ngramFilter(shape: GramShape, forQueries = false): TokenFilter {
  return {
    signature: sign('ngram/1', shape),
    forQueries: forQueries ? undefined : ngramFilter(shape, true),

    filter(tokens) {
      const { vocabulary } = tokens;
      const { count, terms, positions, positionLengths, starts, ends } = tokens.take();
      for (let i = 0; i < count; i++) {
        const word = vocabulary.text(terms[i]);
        forEachGram(word, shape, forQueries, (start, end) => {
          const gram = vocabulary.intern(word, start, end);
          if (tokens.repeats(gram, positions[i], positionLengths[i])) return;
          tokens.add(gram, positions[i], starts[i], ends[i], positionLengths[i]);
        });
      }
    },
  };
}
