import { MAX_READINGS } from '../../query/limits.js';
import type { IndexField } from '../IndexSchema.js';
import { POSITION_GAP } from '../reader.js';
import { anyOf, bestOf, type PhraseWord, type TermLevelQuery } from './TermLevelQuery.js';
import { asTyped, type Reading, type Stretch } from './tokenGraph.js';

/** Any way to read the stretches one after another. There is at least one stretch. */
export function analyzePhrase(
  field: IndexField,
  stretches: readonly Stretch[],
  slop: number,
  boost: number,
): TermLevelQuery {
  const count = stretches.reduce((product, { readings }) => product * readings.length, 1);
  let paths = [{ words: [] as PhraseWord[], width: 0 }];
  for (const { readings, gap } of stretches) {
    const choices = count > MAX_READINGS ? [asTyped(readings)] : readings;
    paths = paths.flatMap(path =>
      choices.map((reading: Reading) => {
        const words = choices.length > 1 ? [...path.words] : path.words;
        for (const word of reading.words) words.push({ ...word, position: path.width + gap + word.position });
        return { words, width: path.width + gap + reading.width };
      }),
    );
  }
  return bestOf(paths.map(({ words }) => wordsInOrder(field, words, slop, boost)));
}

/** A phrase, or for a single word its terms. */
export function wordsInOrder(
  field: IndexField,
  words: readonly PhraseWord[],
  slop: number,
  boost: number,
): TermLevelQuery {
  if (words.length === 1) {
    const [{ terms, prefix }] = words;
    const leaves = terms.map((term): TermLevelQuery => ({ kind: 'term', field, term, boost }));
    if (prefix !== undefined) leaves.push({ kind: 'prefix', field, text: prefix, boost });
    return anyOf(leaves);
  }
  const first = words[0].position;
  const widestStep = words.reduce(
    (most, word, i) => Math.max(most, word.position - (words[i - 1] ?? word).position),
    0,
  );
  return {
    kind: 'phrase',
    field,
    words: words.map(({ terms, prefix, position }) => ({ terms, prefix, position: position - first })),
    // Removed words and slop together must not bridge two values of an array.
    slop: Math.max(0, Math.min(slop, POSITION_GAP - widestStep)),
    boost,
  };
}
