import { hasCode } from '../../errors.js';
import { checkQuery } from '../../query/checkQuery.js';
import { checkQueryOptions, type QueryOptions } from '../../query/options.js';
import { isLenient, readQuery, readWordsWithinLimits } from '../../query/parseQuery.js';
import type { Query } from '../../query/Query.js';
import type { IndexSchema } from '../IndexSchema.js';
import { QueryAnalyzer } from './QueryAnalyzer.js';
import type { TermLevelQuery } from './TermLevelQuery.js';

/**
 * Parses a string or checks a tree, resolves fields and analyzes text. It reads no segment, and the same arguments
 * give the same result.
 */
export function analyzeQuery(query: string | Query, schema: IndexSchema, options: QueryOptions): TermLevelQuery {
  checkQueryOptions(options);
  if (typeof query !== 'string') {
    checkQuery(query);
    return new QueryAnalyzer(schema, options, 'strict').run(query);
  }
  const { syntax, operator, minimumShouldMatch, prefix } = options;
  const reachable = options.allowedFields?.map(name => schema.get(name)) ?? schema.fields;
  const allowedFields = reachable.filter(field => field.index).map(field => field.name);
  const textFields = schema.textFields.map(field => field.name);
  const parsing = { syntax, operator, minimumShouldMatch, prefix, allowedFields, textFields };
  const lenient = isLenient(parsing);
  try {
    return new QueryAnalyzer(schema, options, lenient ? 'lenient' : 'strict').run(readQuery(query, parsing));
  } catch (error) {
    if (!lenient || !hasCode(error, 'LIMIT_EXCEEDED', 'QUERY_SYNTAX')) throw error;
    return new QueryAnalyzer(schema, options, 'cutting').run(readWordsWithinLimits(query, parsing));
  }
}
