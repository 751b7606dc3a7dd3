import { stem } from 'porter2';
import { choices, SearchError, show } from '../errors.js';
import { Analyzer } from './Analyzer.js';
import { TermFilter } from './filters/TermFilter.js';
import { keywordTokenizer } from './tokenizers/keyword.js';
import { StandardTokenizer } from './tokenizers/standard/StandardTokenizer.js';

/** An analyzer's name, or its definition. */
export type AnalyzerOption = string | Analyzer;

/** A user's own analyzers, by name. */
export type NamedAnalyzers = Readonly<Record<string, AnalyzerOption>>;

const STOP_WORDS = new Set(
  'a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with'.split(
    ' ',
  ),
);

const english = new TermFilter('english/1', term => {
  const word = term.endsWith("'s") ? term.slice(0, -2) : term;
  if (STOP_WORDS.has(word)) return '';
  return /^[a-z\d']+$/.test(word) ? stem(word) : word;
});

function standard(apostropheParts: boolean, filters: TermFilter[]): Analyzer {
  const tokenizer = (forQueries: boolean) => new StandardTokenizer({ folds: true, apostropheParts, forQueries });
  return new Analyzer(tokenizer(false), filters, new Analyzer(tokenizer(true), filters));
}

const BUILT_IN = new Map([
  ['standard', standard(true, [])],
  ['english', standard(false, [english])],
  ['keyword', new Analyzer(keywordTokenizer)],
]);

/** `usedBy` names the place that asks, for the error message: `Item.subject`. */
export function resolveAnalyzer(option: AnalyzerOption, named: NamedAnalyzers, usedBy: string): Analyzer {
  const definition = typeof option === 'string' && Object.hasOwn(named, option) ? named[option] : option;
  const analyzer = typeof definition === 'string' ? BUILT_IN.get(definition) : definition;
  if (analyzer instanceof Analyzer) return analyzer;
  const name = typeof definition === 'string' ? definition : show(definition);
  const hint = choices(name, [...Object.keys(named), ...BUILT_IN.keys()], 'Analyzers');
  throw new SearchError('UNKNOWN_ANALYZER', `${usedBy} uses the unknown analyzer '${name}'. ${hint}`);
}
