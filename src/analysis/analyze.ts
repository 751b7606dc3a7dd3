import { checkOptionNames } from '../errors.js';
import type { Analyzer, Token } from './Analyzer.js';
import type { AnalyzerDefinition, AnalyzerOption } from './definitions.js';
import { analysisErrors } from './errors.js';
import { resolveAnalyzer } from './registry.js';

/** Options of `analyze`. */
export interface AnalyzeOptions {
  /** Analyze the text as a query rather than as a value to index. */
  query?: boolean;
}

/**
 * The terms of a text, with their positions and offsets.
 *
 * @example
 * analyze('Running shoes', 'english').map(token => token.term); // ['run', 'shoe']
 */
export function analyze(text: string, analyzer: AnalyzerOption = 'standard', options: AnalyzeOptions = {}): Token[] {
  if (typeof text !== 'string') throw analysisErrors.notText(text);
  checkOptionNames(options, ['query']);
  const resolved = resolveAnalyzer(analyzer, {}, 'analyze()');
  return (options.query ? resolved.forQueries : resolved).tokens(text);
}

/**
 * Checks a definition, reads its files and builds it, once. The result goes wherever an analyzer's name does.
 *
 * @example
 * const shop = defineAnalyzer({ extends: 'english', filters: [{ type: 'synonyms', rules: ['tv, television'] }] });
 */
export function defineAnalyzer(definition: AnalyzerDefinition): Analyzer {
  return resolveAnalyzer(definition, {}, 'defineAnalyzer()');
}
