import type { TokenFilter } from '../Analyzer.js';
import type { FilterFunction } from '../definitions.js';
import { analysisErrors } from '../errors.js';
import { sign } from '../signature.js';
import { ExpandingFilter } from './ExpandingFilter.js';

/** A user's function as a filter. */
export function customFilter(rewrite: FilterFunction): TokenFilter {
  return new ExpandingFilter(sign('function/1', rewrite.toString()), term => {
    const result = rewrite(term) ?? [];
    const forms = typeof result === 'string' ? [result] : result;
    if (Array.isArray(forms) && forms.every(form => typeof form === 'string')) return forms;
    throw analysisErrors.badResult('filter', rewrite, 'a string, an array of strings or null', result);
  });
}
