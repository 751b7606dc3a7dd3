import type { Analyzer, Token, TokenFilter } from '../Analyzer.js';
import type { FilterOptions } from '../definitions.js';
import { elisionFilter, englishPossessiveFilter, turkishPossessiveFilter } from '../filters/apostrophes.js';
import { ngramFilter } from '../filters/ngram.js';
import { shingleFilter } from '../filters/shingle.js';
import { stemmerFilter } from '../filters/stemmer.js';
import { parseRules } from '../filters/synonyms/parseRules.js';
import { SynonymFilter } from '../filters/synonyms/SynonymFilter.js';
import { SynonymMap } from '../filters/synonyms/SynonymMap.js';
import { TermFilter } from '../filters/TermFilter.js';
import { wordDelimiterFilter } from '../filters/wordDelimiter.js';
import { articlesOf, LANGUAGES } from '../languages/languages.js';
import { loadStemmer } from '../languages/stemmers.js';
import { loadStopWords } from '../languages/stopWords.js';
import { release, sign } from '../signature.js';
import { foldAccents, foldCase, foldForms, foldTurkishCase } from '../unicode/folding.js';
import { UNICODE_RULES } from '../unicode/version.js';
import { readEdgeShape, readGramShape } from './gramShapes.js';
import { isString, type StepOptions } from './StepOptions.js';

/** What a filter may know of the analyzer around it. */
export interface FilterContext {
  /** The steps before the filter. */
  upstream(): Analyzer;
  /** The terms that these words have become when they reach the filter. */
  termsOf(words: readonly string[]): Set<string>;
  /** The stop filters after this one. */
  laterStopFilters(): TokenFilter[];
  readonly protectedWords: readonly string[];
}

type Builder = (options: StepOptions, context: FilterContext) => TokenFilter | undefined;

export const LOWERCASE = TermFilter.folding(`lowercase/1${UNICODE_RULES}`, foldCase);
export const FOLD_ACCENTS = TermFilter.folding(`foldAccents/2${UNICODE_RULES}`, term => foldAccents(foldForms(term)));
const TURKISH_LOWERCASE = TermFilter.folding(`turkishLowercase/1${UNICODE_RULES}`, foldTurkishCase);

export const FILTER_BUILDERS: Record<keyof FilterOptions, Builder> = {
  lowercase: options => (options.choice('language', ['turkish']) ? TURKISH_LOWERCASE : LOWERCASE),
  foldAccents: () => FOLD_ACCENTS,
  ngram: options => ngramFilter(readGramShape(options)),
  edgeNgram: options => ngramFilter(readEdgeShape(options)),
  elision: options => elisionFilter(options.strings('articles') ?? articlesOf('french')!),
  porter: (_, context) => stemmerFilter(loadStemmer('porter'), context.termsOf(context.protectedWords), false),
  // Its words reach the stemmers through their context.
  protect: () => undefined,

  possessive: options =>
    options.choice('language', ['english', 'turkish']) === 'turkish'
      ? turkishPossessiveFilter
      : englishPossessiveFilter,

  stemmer(options, context) {
    const stemmer = loadStemmer(options.choice('language', LANGUAGES) ?? 'english');
    return stemmerFilter(stemmer, context.termsOf(context.protectedWords), options.boolean('foldAccents', false));
  },

  stop(options, context) {
    const words = options.words();
    const language = options.choice('language', LANGUAGES) ?? (words ? undefined : 'english');
    const terms = context.termsOf([...(words ?? []), ...(language ? loadStopWords(language) : [])]);
    // A language's list comes from a package, and the steps before decide which terms the words become.
    const signature = sign('stop/1', language, distinct(words ?? [])) + release(sign('terms', distinct(terms)));
    return new TermFilter(signature, term => (terms.has(term) ? '' : term));
  },

  length(options) {
    const { min, max } = options.sizes(0, { min: 0, max: Infinity });
    return new TermFilter(`length/1 ${min} ${max}`, term => {
      const { length } = term.replace(/[\u{10000}-\u{10ffff}]/gu, '_');
      return length >= min && length <= max ? term : '';
    });
  },

  shingle: options =>
    shingleFilter({
      ...options.sizes(2, { min: 2, max: 2 }),
      separator: options.get<string>('separator', 'a string', isString) ?? ' ',
      unigrams: options.boolean('unigrams', true),
    }),

  wordDelimiter: options =>
    wordDelimiterFilter({
      splitOnCase: options.boolean('splitOnCase', true),
      splitOnDigits: options.boolean('splitOnDigits', true),
      catenate: options.boolean('catenate', false),
      preserveOriginal: options.boolean('preserveOriginal', false),
    }),

  synonyms(options, context) {
    const inline = options.strings('rules')?.map((text, index) => ({ text, place: `rule ${index + 1}` }));
    const lines = options.fileLines();
    if (!inline && !lines) options.missingList('rules');
    const rules = parseRules([...(inline ?? []), ...(lines ?? [])]);
    const signature = sign('synonyms/1', rules);
    const upstream = context.upstream();
    const stops = context.laterStopFilters();
    const mapFor = (analyzer: Analyzer) => new SynonymMap(rules, text => trimStopWords(analyzer.tokens(text), stops));
    return new SynonymFilter(signature, mapFor(upstream), new SynonymFilter(signature, mapFor(upstream.forQueries)));
  },
};

const distinct = (words: Iterable<string>) => [...new Set(words)].sort();

/** A path through a query's graph would break where a later filter removes its first or last word. */
function trimStopWords(tokens: Token[], stops: readonly TokenFilter[]): Token[] {
  const survives = ({ term }: Token) => stops.every(stop => stop.formsOf!(term).length > 0);
  return tokens.some(survives) ? tokens.slice(tokens.findIndex(survives), tokens.findLastIndex(survives) + 1) : tokens;
}
