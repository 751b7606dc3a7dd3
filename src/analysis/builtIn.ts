import type { AnalyzerDefinition, FilterOption } from './definitions.js';
import { articlesOf, LANGUAGES, type Language } from './languages/languages.js';

const FOLD = ['lowercase', 'foldAccents'] as const;
/** A language has rules of its own for apostrophes. */
const WHOLE_WORDS = { type: 'standard', apostropheParts: false } as const;

export const BUILT_IN: ReadonlyMap<string, AnalyzerDefinition> = new Map<string, AnalyzerDefinition>([
  ['standard', { filters: FOLD }],
  ['simple', { tokenizer: 'letter', filters: ['lowercase'] }],
  ['whitespace', { tokenizer: 'whitespace' }],
  ['stop', { tokenizer: 'letter', filters: ['lowercase', 'stop'] }],
  ['keyword', { tokenizer: 'keyword' }],
  ['autocomplete', { filters: [...FOLD, 'edgeNgram'] }],
  ['html', { charFilters: ['html'], filters: FOLD }],
  ...LANGUAGES.map(language => [language, { tokenizer: WHOLE_WORDS, filters: filtersOf(language) }] as const),
]);

function filtersOf(language: Language): FilterOption[] {
  if (language === 'english') return [...FOLD, 'possessive', 'stop', 'stemmer'];
  const articles = articlesOf(language);
  const filters: FilterOption[] =
    language === 'turkish'
      ? [
          { type: 'lowercase', language },
          { type: 'possessive', language },
        ]
      : ['lowercase'];
  if (articles) filters.push({ type: 'elision', articles });
  return [...filters, { type: 'stop', language }, { type: 'stemmer', language, foldAccents: true }];
}
