import { q } from '../../query/q.js';
import type { Query } from '../../query/Query.js';
import { acceptsTerm } from '../automata/Automaton.js';
import { LevenshteinAutomaton } from '../automata/LevenshteinAutomaton.js';
import type { IndexField } from '../IndexSchema.js';
import type { Corpus, FieldTexts } from '../words/Corpus.js';
import { termsOneEditAway } from '../words/slips.js';
import { addSpelling, passagesOf, wordsOf, type Spellings } from '../words/words.js';

/** A word that some document has, and how many edits away from the typed one it is. */
export interface NearWord {
  readonly text: string;
  readonly folded: string;
  readonly edits: number;
}

const SAMPLE = 50;
const LEAST_STEM = 4;
/** Shorter words have too many neighbours two edits away. */
const LEAST_FOR_TWO_EDITS = 5;
const MAX_ENDING = 7;

/** The nearest words to a folded one. Documents that match `context` are read first. */
export async function nearWords(
  corpus: Corpus,
  fields: readonly IndexField[],
  word: string,
  context: readonly Query[],
): Promise<NearWord[]> {
  const most = [...word].length < LEAST_FOR_TWO_EDITS ? 1 : 2;
  for (const clausesOf of [oneEditAway, furtherAway].slice(0, most)) {
    const query = q.bool({
      must: [q.bool({ should: fields.flatMap(field => clausesOf(field, word)) })],
      should: context,
    });
    const found = wordsNear(word, most, await corpus.best(query, SAMPLE), fields).filter(near => near.edits > 0);
    if (found.length > 0) return found;
  }
  return [];
}

/** The words of some documents within `most` edits, the nearest and then the commonest first. */
export function wordsNear(
  word: string,
  most: number,
  samples: readonly FieldTexts[],
  fields: readonly IndexField[],
): NearWord[] {
  const automaton = new LevenshteinAutomaton(word, most, 0, true);
  const found = new Map<string, Spellings>();
  for (const { text } of samples.flatMap(texts => passagesOf(texts, fields))) {
    for (const { folded, start, end } of wordsOf(text)) {
      if (acceptsTerm(automaton, folded)) addSpelling(found, folded, text.slice(start, end));
    }
  }
  return [...found]
    .sort(([, a], [, b]) => b.count - a.count)
    .map(([folded, spellings]) => {
      acceptsTerm(automaton, folded);
      return { text: spellings.commonest, folded, edits: automaton.distance([...folded].length) };
    })
    .sort((a, b) => a.edits - b.edits);
}

function oneEditAway({ name, searchAnalyzer }: IndexField, word: string): Query[] {
  return [
    q.fuzzy(name, word, { edits: 1 }),
    q.terms(name, searchAnalyzer ? termsOneEditAway(searchAnalyzer, word) : []),
  ];
}

/** Here the stem is guessed at: it is near the typed word's own, or near its start. */
function furtherAway({ name, searchAnalyzer }: IndexField, word: string): Query[] {
  const letters = [...word];
  const stems = searchAnalyzer?.tokens(word).map(token => token.term) ?? [];
  const clauses = [...new Set([word, ...stems.slice(0, 2)])].map(text => q.boost(q.fuzzy(name, text), 10));
  for (let length = Math.max(LEAST_STEM, letters.length - MAX_ENDING); length < letters.length - 1; length++) {
    clauses.push(q.fuzzy(name, letters.slice(0, length).join(''), { edits: 1 }));
  }
  return [q.disMax(clauses)];
}
