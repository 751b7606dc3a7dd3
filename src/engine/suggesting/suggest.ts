import { node, q } from '../../query/q.js';
import type { Query } from '../../query/Query.js';
import { compareTerms } from '../../schema/terms.js';
import type { IndexField } from '../IndexSchema.js';
import type { Corpus, FieldTexts } from '../words/Corpus.js';
import { isFiller } from '../words/fillers.js';
import { addSpelling, fold, passagesOf, wordsOf, type Spellings, type Word } from '../words/words.js';

/** The index holds stems, so spellings are read from matching documents: more at each try, until there are enough. */
const SAMPLES = [40, 160, 800];
const MAX_TYPED_LENGTH = 200;
const MAX_COUNTED = 100;
/** What may stand between two words of a phrase. */
const WITHIN_PHRASE = /^[^\n,;!?()[\]{}"“”•|]{0,3}$/;

/** Completes the last word of `text`, or after a space adds the next. The commonest come first. */
export async function suggest(corpus: Corpus, text: string, limit: number): Promise<string[]> {
  const typed = text.length > MAX_TYPED_LENGTH ? [] : wordsOf(text);
  if (typed.length === 0 || limit === 0 || corpus.fields.length === 0) return [];
  const completer = new Completer(corpus, text.trimStart(), limit);
  const phrases = await completer.inPhrase();
  return phrases.length > 0 ? phrases : completer.anywhere();
}

/** Matches every document that `suggest` can learn from. */
export function completable(text: string): Query {
  const last = text.length > MAX_TYPED_LENGTH ? undefined : wordsOf(text).at(-1);
  if (last === undefined) return q.bool({ should: [] });
  if (last.end < text.length) return node('phrase', { text });
  return q.bool({
    should: [text.trimStart(), text.slice(last.start)].map(part => node('phrasePrefix', { text: part })),
  });
}

class Completer {
  /** The finished words. */
  private readonly head: readonly Word[];
  /** The start of the word to complete; empty after a space. */
  private readonly prefix: string;
  private readonly headText: string;

  constructor(
    private readonly corpus: Corpus,
    private readonly text: string,
    private readonly limit: number,
  ) {
    const words = wordsOf(text);
    const unfinished = words.at(-1)?.end === text.length ? words.pop() : undefined;
    this.head = words;
    this.prefix = unfinished?.folded ?? '';
    this.headText = text.slice(0, unfinished?.start);
  }

  /** Completions of the words as they stand together in some document. */
  inPhrase(): Promise<string[]> {
    const { text, prefix, head } = this;
    const query = prefix === '' ? node('phrase', { text }) : node('phrasePrefix', { text });
    // A stop word, such as 'the' in 'in the', is left out of a phrase although it may start another word.
    const loose = q.bool({ must: [this.startsWord()], should: [query], filter: this.headQuery() });
    const broad = prefix !== '' && head.length > 0 ? q.bool({ should: [q.boost(query, 100), loose] }) : query;
    return this.complete(broad, head, found => node('phrase', { text: found }));
  }

  /** Completions of the last word, in documents that have the others somewhere. */
  async anywhere(): Promise<string[]> {
    if (this.prefix === '' || this.head.length === 0) return [];
    const filter = this.headQuery();
    const query = q.bool({ must: [this.startsWord()], filter });
    const found = await this.complete(query, [], word => q.bool({ must: [node('phrase', { text: word })], filter }));
    return found.map(word => this.headText + word);
  }

  private startsWord(): Query {
    return node('phrasePrefix', { text: this.text.slice(this.headText.length) });
  }

  private headQuery(): Query[] {
    return [node('match', { text: this.headText, operator: 'and' })];
  }

  private async complete(query: Query, head: readonly Word[], toQuery: (found: string) => Query): Promise<string[]> {
    const { corpus, limit } = this;
    const found = new Map<string, Spellings>();
    const collect = (samples: readonly FieldTexts[]) => {
      for (const texts of samples) {
        for (const { field, text } of passagesOf(texts, corpus.fields)) this.collect(field, text, head, found);
      }
      return samples.length;
    };
    let offset = 0;
    for (const size of SAMPLES) {
      if (collect(await corpus.best(query, size, offset)) < size) break;
      offset += size;
      const unseen = this.unseenTerms([...found.values()]);
      if (unseen) collect(await corpus.best(q.bool({ must: [query], filter: [unseen] }), size));
      if (found.size >= limit || (found.size > 0 && size > SAMPLES[0])) break;
    }

    const candidates = [...found.values()]
      .sort((a, b) => b.count - a.count)
      .slice(0, Math.max(limit, Math.min(4 * limit, MAX_COUNTED)))
      .map(spellings => ({ text: spellings.commonest, seen: spellings.count }));
    const counts = await corpus.count(candidates.map(({ text }) => toQuery(text)));
    return candidates
      .map((candidate, i) => ({ ...candidate, count: counts[i] }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count || b.seen - a.seen || compareTerms(fold(a.text), fold(b.text)))
      .slice(0, limit)
      .map(({ text }) => text);
  }

  private collect(field: IndexField, text: string, head: readonly Word[], found: Map<string, Spellings>): void {
    if (field.type === 'keyword') {
      if (head === this.head && text.startsWith(this.text)) addSpelling(found, fold(text), text);
      return;
    }
    const words = wordsOf(text);
    for (let last = head.length; last < words.length; last++) {
      if (!words[last].folded.startsWith(this.prefix)) continue;
      const first = last - head.length;
      const follows = ({ folded }: Word, i: number) =>
        words[first + i].folded === folded && isJoined(text.slice(words[first + i].end, words[first + i + 1].start));
      if (!head.every(follows) || !this.isWorthSuggesting(field, words[last].folded, found)) continue;
      const spelling = text.slice(words[first].start, words[last].end).replace(/\s+/g, ' ');
      addSpelling(found, words[last].folded, spelling);
    }
  }

  /** Possessives and stop words would only push others out. */
  private isWorthSuggesting({ searchAnalyzer }: IndexField, word: string, found: Map<string, Spellings>): boolean {
    if (found.has(word)) return true;
    const isPossessive = word.endsWith("'s") && found.has(word.slice(0, -2));
    return !isPossessive && !(this.prefix === '' && isFiller(word)) && searchAnalyzer!.tokens(word).length > 0;
  }

  /** The terms with the prefix that lie between those found, so that a common word cannot crowd out the others. */
  private unseenTerms(found: readonly Spellings[]): Query | undefined {
    const { prefix, corpus } = this;
    if (prefix === '') return undefined;
    const words = found
      .slice(0, MAX_COUNTED)
      .map(spellings => spellings.commonest)
      .join(' ');
    const analyzers = new Set(corpus.fields.map(field => field.searchAnalyzer));
    const terms = [...analyzers].flatMap(analyzer => analyzer?.tokens(words).map(token => token.term) ?? []);
    const seen = [...new Set(terms)].filter(term => term.startsWith(prefix)).sort(compareTerms);
    const bounds = [prefix, ...seen, `${prefix}\u{10ffff}`];
    return q.bool({ should: bounds.slice(1).map((lt, i) => node('range', { gt: bounds[i], lt })) });
  }
}

function isJoined(gap: string): boolean {
  return WITHIN_PHRASE.test(gap.replace(/ +/g, ' ')) && !/\.\s/.test(gap);
}
