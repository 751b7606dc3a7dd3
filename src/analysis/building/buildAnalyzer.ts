import { Analyzer, type CharFilter, type Tokenizer, type TokenFilter } from '../Analyzer.js';
import type { AnalyzerDefinition, FilterOption, TokenizerOption } from '../definitions.js';
import { customFilter } from '../filters/custom.js';
import { customTokenizer } from '../tokenizers/custom.js';
import { StandardTokenizer } from '../tokenizers/standard/StandardTokenizer.js';
import { CHAR_FILTER_BUILDERS } from './charFilterBuilders.js';
import { FILTER_BUILDERS, FOLD_ACCENTS, LOWERCASE, type FilterContext } from './filterBuilders.js';
import { readStep, type StepOptions } from './StepOptions.js';
import { TOKENIZER_BUILDERS } from './tokenizerBuilders.js';

/** Builds a definition that extends no other. */
export function buildAnalyzer(definition: AnalyzerDefinition): Analyzer {
  const charFilters = (definition.charFilters ?? []).map(given =>
    build('character filter', given, CHAR_FILTER_BUILDERS),
  );
  const tokenizer = buildTokenizer(definition.tokenizer ?? 'standard');
  const filters = buildFilters(definition.filters ?? [], tokenizer, charFilters);
  if (tokenizer instanceof StandardTokenizer && filters[0] === LOWERCASE && filters[1] === FOLD_ACCENTS) {
    return new Analyzer(tokenizer.folding(), filters.slice(2), charFilters, definition);
  }
  return new Analyzer(tokenizer, filters, charFilters, definition);
}

function buildTokenizer(given: TokenizerOption): Tokenizer {
  return typeof given === 'function' ? customTokenizer(given) : build('tokenizer', given, TOKENIZER_BUILDERS);
}

function buildFilters(steps: readonly FilterOption[], tokenizer: Tokenizer, charFilters: CharFilter[]): TokenFilter[] {
  const filters: TokenFilter[] = [];
  const protectedWords = ofType('protect', steps).flatMap(given => {
    const { options } = readStep('filter', given, FILTER_BUILDERS);
    const words = options.words() ?? options.missingList('words');
    options.refuseUnknown();
    return words;
  });

  steps.forEach((given, index) => {
    if (typeOf(given) === 'protect') return;
    const context: FilterContext = {
      protectedWords,
      upstream: () => new Analyzer(tokenizer, filters, charFilters),
      laterStopFilters: () => ofType('stop', steps.slice(index + 1)).map(stop => buildFilter(stop, context)),
      termsOf(words) {
        const head = new Analyzer(tokenizer, [], charFilters);
        const terms = words.map(word => head.normalize(word));
        return new Set(filters.reduce((all, step) => all.flatMap(term => step.formsOf?.(term) ?? term), terms));
      },
    };
    filters.push(buildFilter(given, context));
  });
  return filters;
}

function buildFilter(given: FilterOption, context: FilterContext): TokenFilter {
  return typeof given === 'function' ? customFilter(given) : build('filter', given, FILTER_BUILDERS, context)!;
}

function build<Built, Context extends unknown[]>(
  kind: string,
  given: unknown,
  builders: Record<string, (options: StepOptions, ...context: Context) => Built>,
  ...context: Context
): Built {
  const { type, options } = readStep(kind, given, builders);
  const built = builders[type](options, ...context);
  options.refuseUnknown();
  return built;
}

const typeOf = (given: FilterOption) => (typeof given === 'object' ? given?.type : given);

const ofType = (type: string, steps: readonly FilterOption[]) => steps.filter(given => typeOf(given) === type);
