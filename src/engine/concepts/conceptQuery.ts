import { errors } from '../../errors.js';
import { MAX_QUERY_LENGTH } from '../../query/limits.js';
import { readWordsWithinLimits } from '../../query/parseQuery.js';
import type { Query } from '../../query/Query.js';
import type { Corpus, FieldTexts } from '../words/Corpus.js';
import { isReadable, Lexicon, type WordBag } from './Lexicon.js';
import { answer, type Steps } from './steps.js';
import { anyWord, tellingWords, wordsByFrequency, type WeightedWord } from './tellingWords.js';

/* The relevance model RM3, with settings from its customary range. */
const FEEDBACK_DOCUMENTS = 10;
const FEEDBACK_WORDS = 20;
const ORIGINAL_SHARE = 0.5;
/** The commonest words of the best matches, among which the telling ones are sought. */
const FEEDBACK_CANDIDATES = 100;

const MAX_TEXT_LENGTH = 16 * MAX_QUERY_LENGTH;
const MAX_QUERY_WORDS = 100;
const SIMILAR_WORDS = 25;

/** Checks the option `concept`, and gives the text to search by concept, if any. A tree is searched as it is. */
export function conceptText(query: string | Query, concept: unknown = false): string | undefined {
  if (typeof concept !== 'boolean') throw errors.invalidOption('concept', 'true or false', concept);
  return concept && typeof query === 'string' ? query : undefined;
}

/** A query for what `text` is about: its telling words, and those of its best matches. */
export function* conceptQuery(corpus: Corpus, text: string): Steps<Query> {
  const lexicon = new Lexicon(corpus.fields);
  const bag = lexicon.bagOfText(text.slice(0, MAX_TEXT_LENGTH));
  if (bag.size === 0) return readWordsWithinLimits(text, {});
  const ranked = yield* tellingWords(corpus, wordsByFrequency(bag));
  const own = ranked.filter(word => word.documents > 0).slice(0, MAX_QUERY_WORDS);
  const best = yield* answer(corpus.best(anyWord(corpus, own), FEEDBACK_DOCUMENTS));
  const feedback = (yield* tellingWords(corpus, relevanceModel(lexicon, best))).slice(0, FEEDBACK_WORDS);
  return anyWord(corpus, summed([...scaled(own, ORIGINAL_SHARE), ...scaled(feedback, 1 - ORIGINAL_SHARE)]));
}

/** A query for documents like the one with these words. `isIndexed` says that it is itself among the corpus's. */
export function* similarQuery(corpus: Corpus, bag: WordBag, isIndexed: boolean): Steps<Query> {
  const ranked = yield* tellingWords(corpus, wordsByFrequency(bag));
  return anyWord(corpus, scaled(ranked.filter(word => word.documents > Number(isIndexed)).slice(0, SIMILAR_WORDS), 1));
}

/** The most telling words, as they were written. */
export function* keywords(corpus: Corpus, bag: WordBag, limit: number): Steps<string[]> {
  const readable = wordsByFrequency(bag).filter(word => isReadable(word.spelling));
  return (yield* tellingWords(corpus, readable)).slice(0, limit).map(word => word.spelling);
}

/** Each word's share of each match, summed by reciprocal rank, which unlike a score means the same for any query. */
function relevanceModel(lexicon: Lexicon, matches: readonly FieldTexts[]): WeightedWord[] {
  const shares = matches.flatMap((texts, rank) => {
    const words = wordsByFrequency(lexicon.bagOf(texts)).filter(word => isReadable(word.spelling));
    return scaled(words, 1 / (rank + 1));
  });
  return summed(shares)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, FEEDBACK_CANDIDATES);
}

/** One word for each stem. */
function summed(words: readonly WeightedWord[]): WeightedWord[] {
  const sums = new Map<string, WeightedWord>();
  for (const word of words) {
    const known = sums.get(word.stem);
    sums.set(word.stem, known ? { ...known, weight: known.weight + word.weight } : word);
  }
  return [...sums.values()];
}

/** With weights that add up to `sum`. */
function scaled(words: readonly WeightedWord[], sum: number): WeightedWord[] {
  const total = words.reduce((all, word) => all + word.weight, 0);
  return total > 0 ? words.map(word => ({ ...word, weight: (word.weight * sum) / total })) : [];
}
