import type { AnalyzerOption } from '../../analysis/definitions.js';
import { checkOptionNames } from '../../errors.js';
import { READING_OPTIONS, type MatchOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import { MemoryIndex } from './MemoryIndex.js';

const OPTIONS = [...READING_OPTIONS, 'analyzer'];

let idle: MemoryIndex | undefined;

/**
 * Scores one text against a query: 0 for no match, else above 0 and at most 1. The text is the field `content`.
 *
 * ```ts
 * if (match('Disk almost full on node 7', '+disk +full')) page(onCall);
 * ```
 */
export function match(text: string, query: string | Query, options?: MatchOptions & { analyzer?: AnalyzerOption }) {
  // A user's analyzer may itself call this, so the index is not shared while it is in use.
  const index = idle ?? new MemoryIndex();
  idle = undefined;
  try {
    if (options === undefined) return index.addField('content', text).search(query);
    checkOptionNames(options, OPTIONS);
    const { analyzer, ...reading } = options;
    return index.addField('content', text, analyzer).search(query, reading);
  } finally {
    idle = index.reset();
  }
}
