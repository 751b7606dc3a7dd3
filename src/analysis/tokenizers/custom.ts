import type { Tokenizer } from '../Analyzer.js';
import type { TokenizerFunction } from '../definitions.js';
import { analysisErrors } from '../errors.js';
import { sign } from '../signature.js';

/** How far ahead a bare string is looked for. The bound keeps time linear when words are not in the text. */
const SEARCH_WINDOW = 512;

const EXPECTED = 'an array of strings, or of { term, start, end } in order and within the text';

/** A user's function as a tokenizer. */
export function customTokenizer(split: TokenizerFunction): Tokenizer {
  const fail = (value: unknown) => analysisErrors.badResult('tokenizer', split, EXPECTED, value);
  return {
    signature: sign('function/1', split.toString()),

    tokenize(text, tokens) {
      const words = split(text) ?? [];
      if (typeof words !== 'object' || !(Symbol.iterator in words)) throw fail(words);
      let previous = { start: 0, end: 0 };
      for (const word of words) {
        if (word === '') continue;
        const token = typeof word === 'string' ? locate(word, text, previous.end) : word;
        if (typeof token?.term !== 'string') throw fail(word);
        const { term, start, end } = token;
        if (!(Number.isInteger(start + end) && previous.start <= start && start <= end && end <= text.length))
          throw fail(word);
        if (term !== '') tokens.add(tokens.vocabulary.intern(term), tokens.count, start, end);
        previous = token;
      }
    },
  };
}

/** Finds a word in the text, in any case. One that is not there gets an empty range. */
function locate(term: string, text: string, from: number) {
  const window = text.slice(from, from + term.length + SEARCH_WINDOW);
  let index = window.indexOf(term);
  if (index < 0 || index > 1) {
    const lower = window.toLowerCase();
    const inAnyCase = lower.length === window.length ? lower.indexOf(term.toLowerCase()) : -1;
    if (inAnyCase >= 0) index = inAnyCase;
  }
  return index < 0 ? { term, start: from, end: from } : { term, start: from + index, end: from + index + term.length };
}
