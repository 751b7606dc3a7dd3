import type { QueryOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import type { IndexSchema } from '../IndexSchema.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { analyzeQuery } from './analyzeQuery.js';
import { planQuery, type Plan } from './planQuery.js';

/** A score, and the parts that it is made of. */
export interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details: readonly Explanation[];
}

/** All that collecting needs to know of a query. */
export interface PreparedQuery extends Plan {
  /** Whether its matchers have stopped early. Read it after collecting. */
  readonly timedOut?: boolean;
  /** Present when the options ask for explanations. `doc` must match. */
  explain?(segment: number, doc: number): Explanation;
}

export function prepareQuery(
  schema: IndexSchema,
  segments: readonly LiveSegment[],
  query: string | Query,
  options: QueryOptions,
): PreparedQuery {
  return planQuery(analyzeQuery(query, schema, options), segments);
}
