import { errors } from '../errors.js';
import { QUERY_OPTIONS, type QueryOptions } from '../query/options.js';
import type { Query } from '../query/Query.js';
import { decodeStored } from '../schema/stored.js';
import { collectHits } from './collecting/collectHits.js';
import type { ScoredDoc } from './collecting/TopScores.js';
import type { IndexSchema } from './IndexSchema.js';
import { prepareQuery, type Explanation } from './planning/prepareQuery.js';
import type { LiveSegment } from './segments/LiveSegment.js';

/** Options of a search on an index. `Name` is the type of a field's name. */
export interface IndexSearchOptions<Name extends string = string> extends QueryOptions<Name> {
  /** The most hits to return. Default: 10. */
  limit?: number;
  /** How many of the best hits to pass over. Default: 0. */
  offset?: number;
  /** `false` skips counting; `total` is then only the number of matches up to the end of the page. */
  total?: boolean;
}

export const INDEX_SEARCH_OPTIONS = [...QUERY_OPTIONS, 'limit', 'offset', 'total'];

/** One match. */
export interface IndexHit {
  key: string;
  score: number;
  /** The values of the fields that have `store` set. */
  stored: Record<string, unknown>;
  /** With `explain: true`, how the score came about. */
  explanation?: Explanation;
}

export interface IndexSearchResult {
  total: number;
  /** Best first; ties are in key order. */
  hits: IndexHit[];
  /** Whether `timeout` ended the search early, so that hits and total are only those found so far. */
  timedOut: boolean;
}

/** Runs one search over some segments. The caller has checked the names of the options. */
export function search(
  schema: IndexSchema,
  segments: readonly LiveSegment[],
  query: string | Query,
  options: IndexSearchOptions,
): IndexSearchResult {
  const { limit = 10, offset = 0, total: withTotal = true } = options;
  checkCount('limit', limit);
  checkCount('offset', offset);
  const plan = prepareQuery(schema, segments, query, options);
  const { best, total } = collectHits(plan, segments, limit === 0 ? 0 : offset + limit, withTotal);
  const hits = best.slice(offset).map(found => {
    const hit = toHit(schema, found);
    if (plan.explain)
      hit.explanation = plan.explain(
        segments.findIndex(({ reader }) => reader === found.reader),
        found.doc,
      );
    return hit;
  });
  return { total: withTotal ? total : best.length, hits, timedOut: plan.timedOut ?? false };
}

function toHit(schema: IndexSchema, { reader, doc, score }: ScoredDoc): IndexHit {
  const stored: Record<string, unknown> = {};
  for (const { name } of schema.storedFields) {
    const text = reader.stored(name, doc);
    if (text !== undefined) stored[name] = decodeStored(text);
  }
  return { key: reader.key(doc), score, stored };
}

function checkCount(option: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 0) throw errors.invalidOption(option, 'a whole number from 0 up', value);
}
