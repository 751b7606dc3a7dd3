import { CHAR_FILTER_BUILDERS } from './building/charFilterBuilders.js';
import { FILTER_BUILDERS } from './building/filterBuilders.js';
import { TOKENIZER_BUILDERS } from './building/tokenizerBuilders.js';
import type { CharFilterOptions, FilterOptions, TokenizerOptions } from './definitions.js';

/** One function for each type of step. It returns the step as plain data: `{ type, ...options }`. */
type Toolbox<Options> = {
  readonly [Type in keyof Options]: (
    ...options: Record<never, never> extends Options[Type] ? [options?: Options[Type]] : [options: Options[Type]]
  ) => { readonly type: Type } & Options[Type];
};

/** Makes the steps of a definition's `charFilters`: `charFilters.html()`. */
export const charFilters = toolbox<CharFilterOptions>(CHAR_FILTER_BUILDERS);
/** Makes a definition's `tokenizer`: `tokenizers.ngram({ min: 2, max: 3 })`. */
export const tokenizers = toolbox<TokenizerOptions>(TOKENIZER_BUILDERS);
/** Makes the steps of a definition's `filters`: `filters.stemmer({ language: 'german' })`. */
export const filters = toolbox<FilterOptions>(FILTER_BUILDERS);

function toolbox<Options>(builders: Record<keyof Options, unknown>): Toolbox<Options> {
  const entries = Object.keys(builders).map(type => [type, (options?: object) => ({ type, ...options })]);
  return Object.freeze(Object.fromEntries(entries)) as Toolbox<Options>;
}
