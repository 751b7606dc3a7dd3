import type { Analyzer } from './Analyzer.js';
import type { Language } from './languages/languages.js';

/** An analyzer's name, its definition, the result of `defineAnalyzer`, or a function that splits text into words. */
export type AnalyzerOption = string | AnalyzerDefinition | Analyzer | TokenizerFunction;

/** The steps of an analyzer, in the order in which they run. */
export interface AnalyzerDefinition {
  /** An analyzer to start from. Its filters run first, and its character filters last. */
  readonly extends?: AnalyzerOption;
  readonly charFilters?: readonly CharFilterOption[];
  /** Default: `'standard'`, which keeps case and accents. */
  readonly tokenizer?: TokenizerOption;
  readonly filters?: readonly FilterOption[];
  /** A change to a function's source is noticed. Raise this when only something that it uses has changed. */
  readonly version?: string | number;
}

/** Returns the words of a text in order: strings, or terms with their offsets in the text. */
export type TokenizerFunction = (
  text: string,
) => Iterable<string | { readonly term: string; readonly start: number; readonly end: number }> | null;

/** Returns a term's replacement, several alternatives, or nothing to drop it. Answers are cached, so it must be pure. */
export type FilterFunction = (term: string) => string | readonly string[] | null | undefined;

type NoOptions = Record<never, never>;

interface FileOptions {
  readonly file?: string | URL;
  /** For a file that is neither UTF-8 nor UTF-16, such as `'windows-1252'`. */
  readonly encoding?: string;
}

interface WordOptions extends FileOptions {
  readonly words?: readonly string[];
}

interface SizeOptions {
  readonly min?: number;
  readonly max?: number;
}

interface EdgeOptions extends SizeOptions {
  readonly side?: 'front' | 'back';
}

export interface CharFilterOptions {
  html: NoOptions;
  mapping: { readonly mappings: Readonly<Record<string, string>> };
}

export interface TokenizerOptions {
  standard: { readonly apostropheParts?: boolean };
  unicode: NoOptions;
  whitespace: NoOptions;
  letter: NoOptions;
  keyword: NoOptions;
  /** `pattern` matches the separators; with `group`, that group of each match is a token. */
  pattern: { readonly pattern: RegExp | string; readonly group?: number };
  ngram: SizeOptions;
  edgeNgram: EdgeOptions;
  path: { readonly delimiter?: string };
}

export interface FilterOptions {
  lowercase: { readonly language?: 'turkish' };
  foldAccents: NoOptions;
  stop: WordOptions & { readonly language?: Language };
  length: SizeOptions;
  /** `foldAccents` also finds a word that is typed without its accents. */
  stemmer: { readonly language?: Language; readonly foldAccents?: boolean };
  porter: NoOptions;
  /** Words that no stemmer of the analyzer changes. */
  protect: WordOptions;
  /** Rules in Solr's format: `'tv, television'` or `'colour => color'`. */
  synonyms: FileOptions & { readonly rules?: readonly string[] };
  wordDelimiter: {
    readonly splitOnCase?: boolean;
    readonly splitOnDigits?: boolean;
    readonly catenate?: boolean;
    readonly preserveOriginal?: boolean;
  };
  ngram: SizeOptions;
  edgeNgram: EdgeOptions;
  shingle: SizeOptions & { readonly separator?: string; readonly unigrams?: boolean };
  elision: { readonly articles?: readonly string[] };
  possessive: { readonly language?: 'english' | 'turkish' };
}

/** A step's `type` with its options, or its name alone when it needs none. */
type StepOption<Options> = {
  [Type in keyof Options]: ({ readonly type: Type } & Options[Type]) | (NoOptions extends Options[Type] ? Type : never);
}[keyof Options];

/** A step that edits the text before it is split. */
export type CharFilterOption = StepOption<CharFilterOptions>;
/** The step that splits the text into tokens. */
export type TokenizerOption = StepOption<TokenizerOptions> | TokenizerFunction;
/** A step that changes, adds or drops tokens. */
export type FilterOption = StepOption<FilterOptions> | FilterFunction;
