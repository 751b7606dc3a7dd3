import type { TokenFilter } from '../Analyzer.js';
import { sign } from '../signature.js';
import { copyTokens, nextPositionIndex } from './positions.js';

interface ShingleOptions {
  readonly min: number;
  readonly max: number;
  readonly separator: string;
  readonly unigrams: boolean;
}

/** Adds runs of neighbouring words as tokens. A run never crosses a removed word. */
export function shingleFilter(options: ShingleOptions): TokenFilter {
  const { min, max, separator, unigrams } = options;
  return {
    signature: sign('shingle/1', options),

    filter(tokens) {
      const { vocabulary } = tokens;
      const input = tokens.take();
      const { count, terms, positions, starts, ends } = input;
      for (let first = 0, next; first < count; first = next) {
        next = nextPositionIndex(input, first);
        if (unigrams) copyTokens(input, first, next, 0, tokens);
        let shingle = vocabulary.text(terms[first]);
        for (let size = 2, i = next; size <= max && i < count; size++, i = nextPositionIndex(input, i)) {
          if (positions[i] !== positions[first] + size - 1) break;
          shingle += separator + vocabulary.text(terms[i]);
          if (size < min) continue;
          // Without single words, the next token is the shingle that overlaps this one.
          tokens.add(vocabulary.intern(shingle), positions[first], starts[next - 1], ends[i], unigrams ? size : 1);
        }
      }
    },
  };
}
