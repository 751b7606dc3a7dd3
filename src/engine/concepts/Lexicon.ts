import type { Analyzer } from '../../analysis/Analyzer.js';
import type { IndexField } from '../IndexSchema.js';
import type { FieldTexts } from '../words/Corpus.js';
import { isFiller } from '../words/fillers.js';
import { addSpelling, passagesOf, wordsOf, type Spellings, type Word } from '../words/words.js';

/** The words of a text by stem, each with the ways in which it was written. */
export type WordBag = Map<string, Spellings>;

/** A word that could name a topic. */
interface TopicWord extends Word {
  /** Undefined for a word that says nothing of the topic. */
  readonly stem: string | undefined;
}

/** Short words that, in capitals, are more often a name than a stop word. */
const ACRONYMS = new Set(['IT', 'US', 'WHO', 'CAN', 'AM']);

/** Tells which words some fields take to be the same, and which they drop. */
export class Lexicon {
  private readonly analyzers: readonly Analyzer[];
  private readonly stems = new Map<string, string | undefined>();

  constructor(private readonly fields: readonly IndexField[]) {
    this.analyzers = [...new Set(fields.flatMap(field => field.searchAnalyzer ?? []))];
  }

  words(text: string): TopicWord[] {
    return wordsOf(text).map(({ folded, start, end }) => {
      const spelling = text.slice(start, end);
      if (!this.stems.has(spelling)) this.stems.set(spelling, this.stemOf(spelling, folded));
      return { folded, start, end, stem: this.stems.get(spelling) };
    });
  }

  bagOfText(text: string, bag: WordBag = new Map()): WordBag {
    for (const { stem, start, end } of this.words(text)) {
      if (stem !== undefined) addSpelling(bag, stem, text.slice(start, end));
    }
    return bag;
  }

  bagOf(texts: FieldTexts): WordBag {
    const bag: WordBag = new Map();
    for (const { text } of passagesOf(texts, this.fields)) this.bagOfText(text, bag);
    return bag;
  }

  /** The boldest analyzer decides. */
  private stemOf(spelling: string, folded: string): string | undefined {
    if (isFiller(folded) && !ACRONYMS.has(spelling)) return undefined;
    let stem: string | undefined;
    for (const analyzer of this.analyzers) {
      const terms = analyzer.tokens(spelling).map(token => token.term);
      if (terms.length === 0) return undefined;
      // Synonyms come in any order, and must all give the same stem.
      const [term] = terms.sort();
      if (stem === undefined || term.length < stem.length) stem = term;
    }
    return stem ?? folded;
  }
}

/** Numbers and single letters may be searched for, but make no keyword or label. */
export function isReadable(spelling: string): boolean {
  return /\p{L}/u.test(spelling) && !/^[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]$/u.test(spelling);
}
