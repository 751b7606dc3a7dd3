import { requiredCount } from '../../query/minimumShouldMatch.js';
import type { MatchQuery } from '../../query/Query.js';
import type { IndexField } from '../IndexSchema.js';
import { wordsInOrder } from './analyzePhrase.js';
import type { Typos } from './analyzeTypos.js';
import { equalTo } from './analyzeValues.js';
import {
  allOf,
  anyOf,
  atLeast,
  bestOf,
  NOTHING,
  ranked,
  type PhraseWord,
  type TermLevelQuery,
} from './TermLevelQuery.js';
import { asTyped, type Reading, type Stretch } from './tokenGraph.js';

/** What one field makes of a part of the text. */
interface Part {
  readonly start: number;
  readonly end: number;
  readonly exact: TermLevelQuery;
  /** What ranks below every exact match, in any field: the same with typos, or without its punctuation. */
  readonly near?: TermLevelQuery;
}

/** One field's view of the whole text. */
export interface Layer {
  readonly parts: readonly Part[];
  /** Whether text that is in no part was removed on purpose, as a stop word is. */
  readonly removesWords: boolean;
}

const PUNCTUATION = /[^\p{L}\p{N}\p{M}']/u;
const SIGN = /^\.|[+#]$/;

/** With `typos` it forgives them, but not in a code: a word with a digit, an underscore or an at sign. */
export function textLayer(
  field: IndexField,
  text: string,
  stretches: readonly Stretch[],
  boost: number,
  typos: Typos | undefined,
): Layer {
  const spelled = typos
    ? text.replace(/\S+/g, word => (/[\p{N}_@]/u.test(word) ? ' '.repeat(word.length) : word))
    : undefined;
  const parts = stretches.map(({ readings, start, end }): Part => {
    // A document with a compound such as 'e.g.' matches it both whole and in parts, and that is still one word.
    const isCompound = readings.length > 1 && asTyped(readings).words.length > 1 && !/\s/.test(text.slice(start, end));
    const share = isCompound ? boost / readings.length : boost;
    const read = (some: readonly Reading[]) => anyOf(some.map(({ words }) => wordsTogether(field, words, share)));
    // Typed alone, it is what was asked for. In a sentence, an 'e.g.' must not outweigh the other words.
    if (stretches.length === 1) {
      const [whole, bare] = isCompound ? splitCompound(readings) : splitSignedName(readings);
      if (whole.length > 0) return { start, end, exact: read(whole), near: read(bare) };
    }
    const exact = read(readings);
    if (spelled === undefined || spelled[start] === ' ') return { start, end, exact };
    const { words } = readings.find(reading => reading.words.length === 1) ?? {};
    return { start, end, exact, near: words && typos!.near(field, words[0].terms[0], text.slice(start, end), boost) };
  });
  return { parts, removesWords: true };
}

/** Typed text must not fail, so an unfinished word with too many completions may stand anywhere in the field. */
function wordsTogether(field: IndexField, words: readonly PhraseWord[], boost: number): TermLevelQuery {
  const query = wordsInOrder(field, words, 0, boost);
  if (query.kind !== 'phrase' || words.at(-1)!.prefix === undefined) return query;
  const parts = [words.slice(0, -1), words.slice(-1)].map(some => wordsInOrder(field, some, 0, boost));
  return { ...query, fallback: allOf(parts) };
}

/** An address or a code with its punctuation, and the other ways to read it. */
function splitCompound(readings: readonly Reading[]): Reading[][] {
  const isWhole = ({ words }: Reading) => words.length === 1 && words[0].terms.some(term => PUNCTUATION.test(term));
  return [readings.filter(isWhole), readings.filter(reading => !isWhole(reading))];
}

/** A name such as .NET or Disney+ with its sign, and without. Nothing for any other word. */
function splitSignedName(readings: readonly Reading[]): Reading[][] {
  const [{ words, width }] = readings;
  if (readings.length > 1 || words.length > 1 || words[0].terms.length < 2) return [[]];
  const [word] = words;
  const signed = word.terms.filter(term => SIGN.test(term));
  const bare = word.terms.filter(term => !SIGN.test(term));
  // Without such a twin, the signed term is a synonym.
  if (!signed.some(term => bare.some(other => term.includes(other)))) return [[]];
  return [
    { ...word, terms: signed },
    { ...word, terms: bare, prefix: undefined },
  ].map(one => [{ words: [one], width }]);
}

/** Bare words on a field that is not text: each word may be a value, and so may all of them together. */
export function valueLayers(field: IndexField, { text, prefix }: MatchQuery, boost: number): Layer[] {
  const layer = (pattern: RegExp): Layer => {
    const parts = [...text.matchAll(pattern)].flatMap(({ 0: value, index: start }) => {
      const end = start + value.length;
      const exact = matchValue(field, value, prefix === true && end === text.length, boost);
      return exact ? { start, end, exact } : [];
    });
    return { parts, removesWords: false };
  };
  return /\S\s+\S/.test(text) ? [layer(/\S+/g), layer(/\S[^]*\S/g)] : [layer(/\S+/g)];
}

/** Undefined for a value that the field does not take. */
export function matchValue(
  field: IndexField,
  text: string,
  unfinished: boolean,
  boost: number,
): TermLevelQuery | undefined {
  const exact = equalTo(field, text, boost);
  return exact && unfinished && field.type === 'keyword'
    ? anyOf([exact, { kind: 'prefix', field, text, boost }])
    : exact;
}

/**
 * Combines the fields' views of a text word by word, so that each word may match in any field. Analyzers may split
 * the text differently, so a word is told by where it starts. `extras` add matches or scores, and are never required.
 */
export function combineLayers(
  layers: readonly Layer[],
  extras: readonly TermLevelQuery[],
  { operator, minimumShouldMatch }: MatchQuery,
): TermLevelQuery | undefined {
  const isUnion = operator !== 'and' && minimumShouldMatch === undefined;
  const plain = [...extras];
  let hasNear = false;
  for (const { parts } of layers) {
    for (const { exact, near } of parts) {
      plain.push(exact);
      hasNear ||= near !== undefined;
    }
  }
  if (plain.length === 0) return layers.some(layer => layer.removesWords) ? undefined : NOTHING;
  if (plain.length === extras.length || (isUnion && !hasNear)) return anyOf(plain);

  const words = alignWords(layers, operator === 'and' ? allOf : anyOf);
  if (isUnion) return anyOf([...words.map(word => word.query), ...extras]);
  // A word that one field has removed cannot be asked of documents that match there, unless no other word is left.
  const counted = words.some(word => !word.removed) ? words.filter(word => !word.removed) : words;
  const required = counted.map(word => word.query);
  const optional = [
    ...(counted === words ? [] : words.filter(word => word.removed).map(word => word.query)),
    ...extras,
  ];
  const minimum = operator === 'and' ? required.length : requiredCount(minimumShouldMatch!, required.length);
  return allOf(minimum >= required.length ? required : [atLeast(Math.max(1, minimum), required)], optional);
}

function alignWords(layers: readonly Layer[], join: (clauses: TermLevelQuery[]) => TermLevelQuery) {
  const starts = [...new Set(layers.flatMap(({ parts }) => parts.map(part => part.start)))].sort((a, b) => a - b);
  const passed = layers.map(() => 0);
  return starts.map(start => {
    const exact: TermLevelQuery[] = [];
    const near: TermLevelQuery[] = [];
    let removed = false;
    layers.forEach(({ parts, removesWords }, layer) => {
      const first = passed[layer];
      while (parts[passed[layer]]?.start <= start) passed[layer]++;
      const here = parts.slice(first, passed[layer]);
      if (here.length === 0 && parts[first - 1]?.end > start) here.push(parts[first - 1]);
      if (here.length === 0) removed ||= removesWords;
      else exact.push(join(here.map(part => part.exact)));
      if (here.some(part => part.near)) near.push(join(here.map(part => part.near ?? part.exact)));
    });
    return { query: near.length > 0 ? ranked(anyOf(exact), bestOf(near)) : anyOf(exact), removed };
  });
}
