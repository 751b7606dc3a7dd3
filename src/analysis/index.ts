export { SearchError, type SearchErrorCode } from '../errors.js';
export { analyze, defineAnalyzer, type AnalyzeOptions } from './analyze.js';
export type { Analyzer, Token } from './Analyzer.js';
export type {
  AnalyzerDefinition,
  AnalyzerOption,
  CharFilterOption,
  FilterFunction,
  FilterOption,
  TokenizerFunction,
  TokenizerOption,
} from './definitions.js';
export { charFilters, filters, tokenizers } from './toolbox.js';
