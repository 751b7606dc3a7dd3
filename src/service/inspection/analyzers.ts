import { analyze } from '../../analysis/analyze.js';
import { BUILT_IN } from '../../analysis/builtIn.js';
import { resolveAnalyzer } from '../../analysis/registry.js';
import type { SyncSettings } from '../../sync/settings.js';
import type { AnalyzerChoice, Token } from './types.js';

type AnalyzerSettings = Partial<Pick<SyncSettings, 'analyzer' | 'analyzers'>>;

export function analyzerNames({ analyzers = {} }: AnalyzerSettings): string[] {
  return [...new Set([...Object.keys(analyzers), ...BUILT_IN.keys()])];
}

/** Without an extension's settings, it knows the built-in analyzers. */
export function analyzeByName(text: string, choice: AnalyzerChoice, settings: AnalyzerSettings = {}): Token[] {
  const { analyzer = settings.analyzer ?? 'standard', query } = choice;
  return analyze(text, resolveAnalyzer(analyzer, settings.analyzers ?? {}, 'analyze()'), { query });
}
