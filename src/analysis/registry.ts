import { stem } from 'porter2';
import { choices, SearchError, show } from '../errors.js';
import { Analyzer } from './Analyzer.js';
import { TermFilter } from './filters/TermFilter.js';
import { keywordTokenizer } from './tokenizers/keyword.js';
import { standardTokenizer } from './tokenizers/standard.js';

/** An analyzer's name, or its definition. */
export type AnalyzerOption = string | Analyzer;

/** A user's own analyzers, by name. */
export type NamedAnalyzers = Readonly<Record<string, AnalyzerOption>>;

const BUILT_IN = new Map([
  ['standard', new Analyzer(standardTokenizer)],
  ['english', new Analyzer(standardTokenizer, [new TermFilter('porter2/1', stem)])],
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
