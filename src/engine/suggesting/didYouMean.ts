import { foldCase } from '../../analysis/unicode/folding.js';
import { node, q } from '../../query/q.js';
import type { Query } from '../../query/Query.js';
import type { Corpus } from '../words/Corpus.js';
import { nearWords, wordsNear, type NearWord } from './nearWords.js';
import { typedWords, type TypedWord } from './typedWords.js';

const MAX_LENGTH = 1000;
const MAX_WORDS = 32;
const MAX_CORRECTIONS = 6;
const MAX_CANDIDATES = 8;
const STEM_SAMPLE = 20;

/** `text` with its mistyped words replaced, if that has matches. Everything else in it stays as it was typed. */
export async function didYouMean(corpus: Corpus, text: string, hasSyntax: boolean): Promise<string | undefined> {
  const words = text.length > MAX_LENGTH ? [] : typedWords(corpus, text, hasSyntax).slice(0, MAX_WORDS);
  if (words.length === 0) return undefined;
  const [total, ...counts] = await corpus.count([text, ...words.map(word => matching(word))]);
  const known = words.filter((_, i) => counts[i] > 0);
  const context = known.map(word => matching(word));
  const corrections = new Map<TypedWord, string>();

  for (const word of words.filter(word => !known.includes(word)).slice(0, MAX_CORRECTIONS)) {
    const best = await likeliest(corpus, word, await nearWords(corpus, word.fields, word.folded, context), context);
    if (best === undefined) continue;
    corrections.set(word, best);
    context.push(matching(word, best));
  }
  for (const word of known.slice(0, MAX_CORRECTIONS)) {
    const spelling = await usualSpelling(corpus, word);
    if (spelling !== undefined) corrections.set(word, spelling);
  }

  const attempts = corrections.size > 0 ? [rewrite(text, corrections)] : [];
  // Each word may exist and one still be the wrong one: 'form' for 'from'.
  for (const word of total === 0 && known.length === words.length ? known.slice(0, MAX_CORRECTIONS) : []) {
    const others = known.filter(other => other !== word).map(other => matching(other));
    for (const near of (await nearWords(corpus, word.fields, word.folded, others)).slice(0, MAX_CANDIDATES)) {
      attempts.push(rewrite(text, new Map([...corrections, [word, near.text]])));
    }
  }
  const totals = await corpus.count(attempts);
  const most = Math.max(0, ...totals);
  return most > 0 ? attempts[totals.indexOf(most)] : undefined;
}

function matching({ field, text }: TypedWord, spelling = text): Query {
  return node('match', { field, text: spelling });
}

/** A word that goes with the rest of the query beats a nearer one, and a nearer one beats a commoner one. */
async function likeliest(corpus: Corpus, word: TypedWord, near: readonly NearWord[], context: readonly Query[]) {
  const candidates = near.slice(0, MAX_CANDIDATES);
  const alone = candidates.map(({ text }) => matching(word, text));
  const counts = await corpus.count([...alone, ...alone.map(query => q.bool({ must: [query, ...context] }))]);
  return candidates
    .map((candidate, i) => ({ ...candidate, alone: counts[i], together: counts[candidates.length + i] }))
    .filter(candidate => candidate.alone > 0)
    .sort(
      (a, b) =>
        Math.sign(b.together) - Math.sign(a.together) ||
        a.edits - b.edits ||
        b.together - a.together ||
        b.alone - a.alone,
    )
    .at(0)?.text;
}

/** 'enginering' has the stem of 'engineering', and so has matches. Another ending is no slip, but this is. */
async function usualSpelling(corpus: Corpus, word: TypedWord): Promise<string | undefined> {
  const { folded, fields } = word;
  const stemsOf = (text: string) => fields.map(field => field.searchAnalyzer?.tokens(text)[0]?.term);
  const stems = stemsOf(folded);
  if (stems.every(stem => stem === undefined || stem === folded)) return undefined;
  const near = wordsNear(folded, 1, await corpus.best(matching(word), STEM_SAMPLE), fields);
  if (near[0]?.edits === 0) return undefined;
  const hasSameStem = (other: string) => stemsOf(other).some((stem, i) => stem !== undefined && stem === stems[i]);
  return near.find(other => other.folded.endsWith(folded.slice(-2)) && hasSameStem(other.text))?.text;
}

function rewrite(text: string, corrections: ReadonlyMap<TypedWord, string>): string {
  const lastFirst = [...corrections].sort(([a], [b]) => b.start - a.start);
  return lastFirst.reduce(
    (result, [word, spelling]) => result.slice(0, word.start) + inCaseOf(word.text, spelling) + result.slice(word.end),
    text,
  );
}

/** A capital that only starts a title or a sentence is no part of a spelling; those of 'PostgreSQL' are. */
function inCaseOf(typed: string, spelling: string): string {
  // In capitals, 'and' and 'not' would become operators.
  if (/^\p{Lu}+$/u.test(typed) && !/^(?:and|or|not)$/i.test(spelling)) return spelling.toUpperCase();
  if (!/^\p{Lu}?\P{Lu}*$/u.test(spelling)) return spelling;
  return /^\p{Lu}/u.test(typed) ? spelling[0].toUpperCase() + spelling.slice(1) : foldCase(spelling);
}
