import type { IndexField } from '../IndexSchema.js';
import type { FieldTexts } from '../words/Corpus.js';
import { addSpelling, passagesOf, type Spellings } from '../words/words.js';
import { groupByTopic } from './groupByTopic.js';
import { isReadable, Lexicon, type WordBag } from './Lexicon.js';

/** Documents about one thing. */
interface Topic {
  /** A word or a short phrase of theirs. Empty for the documents that fit no topic. */
  readonly label: string;
  readonly keywords: string[];
  /** Positions in the list of documents, rising. */
  readonly members: number[];
}

/** What one document is made of. */
interface Content {
  readonly bag: WordBag;
  /** How prominent each word and phrase is in it, by stems. */
  readonly phrases: Map<string, number>;
}

const MAX_PHRASE_WORDS = 3;
const MAX_DEFAULT_TOPICS = 10;
const KEYWORDS = 5;
/** A topic is plain long before the end of a long text. */
const MAX_PASSAGE_WORDS = 1000;
/** What a phrase is worth as a label, by its number of words. */
const LENGTH_BONUS = [0, 1, 2, 2];

/** Groups documents into at most `count` topics, and names each. It reads nothing but these documents. */
export function topicsOf(fields: readonly IndexField[], documents: readonly FieldTexts[], count?: number): Topic[] {
  const lexicon = new Lexicon(fields);
  const spellings = new Map<string, Spellings>();
  const contents = documents.map(texts => contentOf(lexicon, passagesOf(texts, fields), spellings));
  const wanted = count ?? Math.min(MAX_DEFAULT_TOPICS, Math.max(2, Math.round(Math.sqrt(documents.length / 2))));
  const groups = groupByTopic(
    contents.map(content => content.bag),
    wanted,
  );
  const overall = totals(contents);
  const taken = new Set<string>();
  const topics = groups.map((members): Topic => {
    const phrases = distinctivePhrases(
      members.map(i => contents[i]),
      overall,
      documents.length,
    );
    const label = phrases.find(phrase => !taken.has(phrase)) ?? phrases[0];
    taken.add(label);
    const words = phrases.filter(phrase => !phrase.includes(' ')).slice(0, KEYWORDS);
    const written = (phrase: string) => spellings.get(phrase)?.commonest ?? '';
    return { label: written(label), keywords: words.map(written), members };
  });
  const grouped = new Set(groups.flat());
  const others = documents.map((_, i) => i).filter(i => !grouped.has(i));
  return others.length > 0 ? [...topics, { label: '', keywords: [], members: others }] : topics;
}

/** A phrase is a run of words with no stop word or punctuation in it. It is more prominent in a short text, a title. */
function contentOf(
  lexicon: Lexicon,
  passages: ReturnType<typeof passagesOf>,
  spellings: Map<string, Spellings>,
): Content {
  const content: Content = { bag: new Map(), phrases: new Map() };
  for (const { field, text } of passages) {
    const words = lexicon.words(text).slice(0, MAX_PASSAGE_WORDS);
    const prominence = field.boost / Math.sqrt(words.length);
    let run: typeof words = [];
    for (const word of words) {
      const spelling = text.slice(word.start, word.end);
      if (word.stem === undefined || !isReadable(spelling)) continue;
      addSpelling(content.bag, word.stem, spelling);
      const follows = run.length > 0 && /^[ -]$/.test(text.slice(run[run.length - 1].end, word.start));
      run = follows ? [...run.slice(1 - MAX_PHRASE_WORDS), word] : [word];
      run.forEach(({ start }, first) => {
        const phrase = run
          .slice(first)
          .map(({ stem }) => stem)
          .join(' ');
        addSpelling(spellings, phrase, text.slice(start, word.end));
        content.phrases.set(phrase, (content.phrases.get(phrase) ?? 0) + prominence);
      });
    }
  }
  return content;
}

/** For each phrase, how many of the documents have it, and how prominently. */
function totals(contents: readonly Content[]): Map<string, { documents: number; prominence: number }> {
  const all = new Map<string, { documents: number; prominence: number }>();
  for (const { phrases } of contents) {
    for (const [phrase, prominence] of phrases) {
      let total = all.get(phrase);
      if (total === undefined) all.set(phrase, (total = { documents: 0, prominence: 0 }));
      total.documents++;
      total.prominence += Math.sqrt(prominence);
    }
  }
  return all;
}

/** A group's phrases, first those that are prominent in it and rare outside it. */
function distinctivePhrases(group: readonly Content[], overall: ReturnType<typeof totals>, size: number): string[] {
  return [...totals(group)]
    .map(([phrase, { documents, prominence }]) => {
      const outside = (overall.get(phrase)!.documents - documents) / Math.max(1, size - group.length);
      const inside = documents / group.length;
      const contrast = Math.max(0.01, (inside - outside) / (inside + outside));
      const bonus = documents > 1 ? LENGTH_BONUS[phrase.split(' ').length] : 1;
      return { phrase, score: prominence * contrast * bonus };
    })
    .sort((a, b) => b.score - a.score)
    .map(({ phrase }) => phrase);
}
