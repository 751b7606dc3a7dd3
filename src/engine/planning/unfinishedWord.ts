import type { Analyzer } from '../../analysis/Analyzer.js';
import type { Stretch, Word } from './tokenGraph.js';

const WORD_CHARACTER = /[\p{L}\p{N}\p{M}]/u;

/** What is left of common endings once their start has been typed. */
const ENDINGS = 'e s d y g r n l t c a o ng on al nt ce ty ly ve ed er ing ion ent ity ess ss le'.split(' ');
const LEAST_STEM = 3;

/** Makes the word that ends `text` a prefix as well. A text that ends in a space or a full stop has no such word. */
export function withUnfinishedEnd(stretches: readonly Stretch[], text: string, analyzer: Analyzer): readonly Stretch[] {
  const last = stretches.at(-1);
  if (last?.end !== text.length) return stretches;
  const unfinished = (word: Word): Word => {
    const prefix = analyzer.normalize(text.slice(word.start));
    if (word.end !== text.length || prefix === '') return word;
    return { ...word, terms: [...new Set([...word.terms, ...overtakenStems(prefix, analyzer)])], prefix };
  };
  const readings = last.readings.map(({ words, width }) => ({
    words: words.with(-1, unfinished(words.at(-1)!)),
    width,
  }));
  return stretches.with(-1, { ...last, readings });
}

/** A last word that the analyzer has removed, such as 'the', may be the start of another. */
export function removedEnd(stretches: readonly Stretch[], text: string): string {
  const analyzed = stretches.at(-1)?.end ?? 0;
  let start = text.length;
  while (start > analyzed && WORD_CHARACTER.test(text[start - 1])) start--;
  return text.slice(start).replace(/^\p{M}+/u, ''); // Marks alone fold to nothing, which starts every term.
}

/**
 * The index holds 'engin' for 'engineering', which does not start with 'engineeri'. So the analyzer is asked what it
 * makes of the fragment's likely completions.
 */
function overtakenStems(fragment: string, analyzer: Analyzer): string[] {
  if (fragment.length <= LEAST_STEM || !/^\p{sc=Latin}+$/u.test(fragment)) return [];
  const completions = ENDINGS.map(ending => fragment + ending).join(' ');
  return analyzer
    .tokens(completions)
    .filter(({ term, start, end }) => end - start > fragment.length && term.length >= LEAST_STEM)
    .map(token => token.term)
    .filter(term => !term.startsWith(fragment) && fragment.startsWith(term.slice(0, -1)));
}
