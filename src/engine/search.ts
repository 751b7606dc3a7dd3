import { checkWholeNumber, errors } from '../errors.js';
import { QUERY_OPTIONS, type QueryOptions } from '../query/options.js';
import type { Query } from '../query/Query.js';
import { decodeStored } from '../schema/stored.js';
import { collectHits, type FoundDoc } from './collecting/collectHits.js';
import { decodeCursor, encodeCursor } from './collecting/cursors.js';
import { resultErrors } from './collecting/errors.js';
import { JointSchema } from './collecting/JointSchema.js';
import { Matches, type Source } from './collecting/Matches.js';
import { toOrder, type OrderBy } from './collecting/order.js';
import { FacetCounter } from './facets/FacetCounter.js';
import type { FacetBucket, Facets, FacetStats } from './facets/options.js';
import type { Highlights } from './highlighting/Highlighter.js';
import type { Highlight } from './highlighting/options.js';
import type { IndexField, IndexSchema } from './IndexSchema.js';
import type { Explanation } from './planning/Explanation.js';
import { END } from './reader.js';
import type { LiveSegment } from './segments/LiveSegment.js';

/** The most that `offset` and `limit` may add up to. */
export const MAX_PAGE_DEPTH = 100_000;

/** Options of a search on an index. `Name` is the type of a field's name. */
export interface IndexSearchOptions<Name extends string = string> extends QueryOptions<Name> {
  /** The most hits to return. Default: 10. */
  limit?: number;
  /** How many of the first hits to pass over. Default: 0. */
  offset?: number;
  /** The previous result's `cursor`. It pages to any depth. */
  after?: string;
  /** `false` skips counting; `total` is then only the number of hits passed over and returned. */
  total?: boolean;
  /** A second query, which narrows the matches and adds nothing to their scores. */
  within?: string | Query;
  /** Default: by relevance. Ties break by key. */
  orderBy?: OrderBy<Name>;
  /** Counts of all the matches, by value, range or period. */
  facets?: Facets<Name>;
  /** The number and date fields to give the minimum, maximum, sum and average of. */
  facetStats?: readonly Name[];
  /** The stored fields to load; the others are not read. Default: all. */
  storedFields?: readonly Name[];
  /** Gives each hit the fragments that matched: `true`, a list of fields, or options. */
  highlight?: Highlight<Name>;
  /** The query string is a sentence or a page, with no syntax: rank by what it is about. */
  concept?: boolean;
}

export const INDEX_SEARCH_OPTIONS = [
  ...QUERY_OPTIONS,
  ...['limit', 'offset', 'after', 'total', 'within', 'orderBy', 'facets', 'facetStats', 'storedFields'],
  ...['highlight', 'concept'],
];

/** One match. */
export interface IndexHit extends Highlights {
  key: string;
  score: number;
  /** The values of the fields that have `store` set. */
  stored: Record<string, unknown>;
  /** When sorting by distance, the meters to the hit's nearest place, if it has one. */
  distance?: number;
  /** With `explain: true`, how the score came about. */
  explanation?: Explanation;
}

/** The result of a search on an index. */
export interface IndexSearchResult<Name extends string = string> {
  /** The number of all matches. */
  total: number;
  /** Best first, or as `orderBy` says; ties are in key order. */
  hits: IndexHit[];
  /** The buckets of each field in the option `facets`. */
  facets: { [Field in Name]: FacetBucket[] };
  /** The statistics of each field in the option `facetStats`. */
  facetStats: { [Field in Name]: FacetStats };
  /** Pass it as `after` to get the next page. Undefined on the last one. */
  cursor: string | undefined;
  /** Whether `timeout` ended the search early, so that hits and counts are only those found so far. */
  timedOut: boolean;
}

/** The result of searching several indexes at once. */
export interface JointResult extends IndexSearchResult {
  /** For each hit, which of the indexes it is from. */
  origins: number[];
}

/** The matches in one index, unranked. */
export interface MatchingKeys {
  readonly count: number;
  readonly timedOut: boolean;
  keys(): Promise<string[]> | string[];
}

/** Runs one search over some segments. The caller has checked the names of the options. */
export function search(
  schema: IndexSchema,
  segments: readonly LiveSegment[],
  query: string | Query,
  options: IndexSearchOptions,
): IndexSearchResult {
  const { total, hits, facets, facetStats, cursor, timedOut } = searchJointly([{ schema, segments }], query, options);
  return { total, hits, facets, facetStats, cursor, timedOut };
}

/** Ranks the matches of one or more indexes together. */
export function searchJointly(
  sources: readonly Source[],
  query: string | Query,
  options: IndexSearchOptions,
): JointResult {
  const { limit, offset, withTotal } = checkPaging(options);
  const schema = new JointSchema(sources.map(source => source.schema));
  const order = toOrder(options.orderBy, schema);
  const storedFields = storedFieldsOf(schema, options.storedFields);
  const counting = options.facets !== undefined || options.facetStats !== undefined;
  const counter = counting ? new FacetCounter(schema, options.facets, options.facetStats) : undefined;
  const indexes = sources.map((_, origin) => new Matches(sources, origin, schema, query, options));
  // Any write changes the weights in a concept's query, and must not void its cursors.
  const context = { owners: schema.parts.map(part => part.owner), query: options.concept || query, order };
  const after = (options.after ?? undefined) === undefined ? undefined : decodeCursor(context, options.after);

  if (counter) for (const { segments } of indexes) for (const segment of segments) counter.add(segment);
  // One hit more tells whether there is another page.
  const size = limit === 0 ? 0 : offset + limit + 1;
  const { found, total } = collectHits(indexes, schema.parts, { order, size, after, withTotal });
  const page = found.slice(offset, offset + limit);
  const distanceAt = order.findIndex(clause => clause.by === 'distance');
  return {
    // A count that ran out of time may have seen fewer matches than the ranking did.
    total: withTotal ? Math.max(total, found.length) : Math.min(found.length, offset + limit),
    hits: page.map(hit => toHit(hit, storedFields[hit.origin], distanceAt)),
    origins: page.map(hit => hit.origin),
    facets: counter?.buckets() ?? {},
    facetStats: counter?.statistics() ?? {},
    cursor: found.length > offset + limit ? encodeCursor(context, page[limit - 1]) : undefined,
    timedOut: indexes.some(matches => matches.timedOut),
  };
}

/** What `searchJointly` would rank in each index, before any facet's selection. */
export function matchingKeys(
  sources: readonly Source[],
  query: string | Query,
  options: IndexSearchOptions,
): MatchingKeys[] {
  const schema = new JointSchema(sources.map(source => source.schema));
  const indexes = sources.map((_, origin) => new Matches(sources, origin, schema, query, options));
  return indexes.map(matches => ({
    count: matches.segments.reduce((sum, segment) => sum + segment.docs().count(), 0),
    timedOut: matches.timedOut,
    keys() {
      const keys: string[] = [];
      for (const segment of matches.segments) {
        const docs = segment.docs();
        for (let doc = docs.nextFrom(0); doc !== END; doc = docs.nextFrom(doc + 1)) keys.push(segment.reader.key(doc));
      }
      return keys;
    },
  }));
}

/** Checks the options that say which page is wanted, and fills in their defaults. */
export function checkPaging({ limit = 10, offset = 0, total: withTotal = true }: IndexSearchOptions) {
  checkWholeNumber('limit', limit, 0);
  checkWholeNumber('offset', offset, 0);
  if (offset + limit > MAX_PAGE_DEPTH) throw resultErrors.tooDeep(offset + limit, MAX_PAGE_DEPTH);
  if (typeof withTotal !== 'boolean') throw errors.invalidOption('total', 'true or false', withTotal);
  return { limit, offset, withTotal };
}

/** For each index. */
export function storedFieldsOf(schema: JointSchema, names: readonly string[] | undefined): (readonly IndexField[])[] {
  if (names === undefined) return schema.parts.map(part => part.storedFields);
  if (!Array.isArray(names)) throw errors.invalidOption('storedFields', 'a list of fields', names);
  for (const name of names as readonly string[]) {
    if (!schema.all(name).some(field => field.store)) throw resultErrors.notStored(schema.owner, name);
  }
  return schema.parts.map(part => part.storedFields.filter(field => names.includes(field.name)));
}

function toHit(
  { key, score, values, segment, doc }: FoundDoc,
  fields: readonly IndexField[],
  distanceAt: number,
): IndexHit {
  const hit: IndexHit = { key, score, stored: {} };
  for (const { name } of fields) {
    const text = segment.reader.stored(name, doc);
    if (text !== undefined) hit.stored[name] = decodeStored(text);
  }
  if (distanceAt >= 0 && values[distanceAt] !== null) hit.distance = values[distanceAt] as number;
  const explanation = segment.explain(doc);
  if (explanation) hit.explanation = explanation;
  return hit;
}
