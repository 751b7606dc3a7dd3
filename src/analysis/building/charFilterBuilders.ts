import type { CharFilter } from '../Analyzer.js';
import { htmlCharFilter } from '../charFilters/html.js';
import { mappingCharFilter } from '../charFilters/mapping.js';
import type { CharFilterOptions } from '../definitions.js';
import { isString, type StepOptions } from './StepOptions.js';

export const CHAR_FILTER_BUILDERS: Record<keyof CharFilterOptions, (options: StepOptions) => CharFilter> = {
  html: htmlCharFilter,

  mapping(options) {
    const mappings = options.required<Record<string, string>>(
      'mappings',
      "an object such as { '&': ' and ' }",
      isMappings,
    );
    return mappingCharFilter(new Map(Object.entries(mappings)));
  },
};

function isMappings(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || Symbol.iterator in value) return false;
  return Object.entries(value).every(([source, replacement]) => source !== '' && isString(replacement));
}
