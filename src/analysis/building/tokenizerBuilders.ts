import { types } from 'node:util';
import type { Tokenizer } from '../Analyzer.js';
import type { TokenizerOptions } from '../definitions.js';
import { keywordTokenizer } from '../tokenizers/keyword.js';
import { ngramTokenizer } from '../tokenizers/ngram.js';
import { pathTokenizer } from '../tokenizers/path.js';
import { patternTokenizer } from '../tokenizers/pattern.js';
import { letterTokenizer, whitespaceTokenizer } from '../tokenizers/runs.js';
import { StandardTokenizer } from '../tokenizers/standard/StandardTokenizer.js';
import { unicodeTokenizer } from '../tokenizers/unicode.js';
import { readEdgeShape, readGramShape } from './gramShapes.js';
import { isString, type StepOptions } from './StepOptions.js';

export const TOKENIZER_BUILDERS: Record<keyof TokenizerOptions, (options: StepOptions) => Tokenizer> = {
  standard: options =>
    new StandardTokenizer({
      apostropheParts: options.boolean('apostropheParts', true),
      folds: false,
      forQueries: false,
    }),
  unicode: () => unicodeTokenizer,
  whitespace: () => whitespaceTokenizer,
  letter: () => letterTokenizer,
  keyword: () => keywordTokenizer,
  ngram: options => ngramTokenizer(readGramShape(options)),
  edgeNgram: options => ngramTokenizer(readEdgeShape(options)),

  path(options) {
    const delimiter = options.get<string>(
      'delimiter',
      'a string that is not empty',
      value => isString(value) && value !== '',
    );
    return pathTokenizer(delimiter ?? '/');
  },

  pattern(options) {
    const pattern = toRegExp(
      options.required('pattern', 'a valid regular expression', value => Boolean(toRegExp(value))),
    )!;
    const groups = new RegExp(`${pattern.source}|`, pattern.flags).exec('')!.length;
    const isGroup = (value: unknown) => Number.isInteger(value) && Number(value) >= 0 && Number(value) < groups;
    return patternTokenizer(pattern, options.get('group', `a group of the pattern, from 0 to ${groups - 1}`, isGroup));
  },
};

function toRegExp(value: unknown): RegExp | undefined {
  if (types.isRegExp(value)) return value;
  try {
    return isString(value) ? new RegExp(value, 'u') : undefined;
  } catch {
    return undefined;
  }
}
