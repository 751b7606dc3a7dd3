import { MAX_CLAUSES } from '../../query/limits.js';
import { node, q } from '../../query/q.js';
import type { Query } from '../../query/Query.js';
import { idf } from '../matching/Bm25.js';
import type { Corpus } from '../words/Corpus.js';
import type { WordBag } from './Lexicon.js';
import { answer, type Steps } from './steps.js';

export interface WeightedWord {
  readonly stem: string;
  readonly spelling: string;
  readonly weight: number;
}

interface TellingWord extends WeightedWord {
  /** How many visible documents have it. */
  readonly documents: number;
  /** Its weight times its rarity. */
  readonly score: number;
}

/** Only this many of a text's words are looked up, which keeps any query of them within the limit on clauses. */
const MAX_LOOKUPS = 1000;

export function wordsByFrequency(bag: WordBag): WeightedWord[] {
  return [...bag].map(([stem, { commonest, count }]) => ({ stem, spelling: commonest, weight: count }));
}

/** Ranks words by weight and rarity. Equals keep their order. */
export function* tellingWords(corpus: Corpus, words: readonly WeightedWord[]): Steps<TellingWord[]> {
  const some = words.toSorted((a, b) => b.weight - a.weight).slice(0, MAX_LOOKUPS);
  const size = yield* answer(corpus.size());
  const counts = yield* answer(corpus.count(some.map(word => matching(word))));
  return some
    .map((word, i) => ({
      ...word,
      documents: counts[i],
      score: word.weight * idf(Math.max(1, counts[i]), Math.max(1, size)),
    }))
    .sort((a, b) => b.score - a.score);
}

/**
 * Any of some words. BM25 adds their rarity to these weights. Each counts once, in its best field: a sum would rank a
 * few words that a title repeats above many that a body has.
 */
export function anyWord({ fields }: Corpus, words: readonly WeightedWord[]): Query {
  const names = [...new Set(fields.map(field => field.name))];
  const byField = names.length > 1 && names.length * words.length <= MAX_CLAUSES / 2;
  const anywhere = (word: WeightedWord) =>
    byField ? q.disMax(names.map(name => matching(word, name))) : matching(word);
  return q.bool({ should: words.map(word => q.boost(anywhere(word), word.weight)) });
}

function matching({ spelling }: WeightedWord, field?: string): Query {
  return node('match', { field, text: spelling, fuzzy: false });
}
