import type { SortValue } from '../../../engine/collecting/order.js';
import { EXACT_MARK, KEY, STATE } from '../layout.js';
import { printLiteral } from '../printPattern.js';
import type { Selected, Selection, ServerHit, Sort, Tallied, Tally } from '../Server.js';
import { compileClause } from './compileClause.js';

/** Each shard reports this many terms at least, so that counts are exact for all but the most varied fields. */
const TERMS_PER_SHARD = 50_000;

interface Aggregated {
  doc_count: number;
  terms?: { buckets: { key: string; doc_count: number }[] };
  stats?: Tallied;
}

interface Hit {
  _score: number | null;
  sort: SortValue[];
  fields?: Record<string, string[]>;
}

export interface SearchReply {
  timed_out: boolean;
  hits: { total?: { value: number }; hits: Hit[] };
  aggregations?: Record<string, Aggregated>;
}

export function searchBody(selection: Selection): object {
  const { query, hitFilter, size, sort = [], after, stored = [], tallies = [], timeLimit } = selection;
  const place = after?.values.flatMap((value, i) => (sort[i].by === 'distance' ? distancePlace(value) : [value]));
  return {
    query: compileClause(query),
    post_filter: hitFilter && compileClause(hitFilter),
    size,
    // The last step decides only whether the document at the place itself comes after it.
    sort: [...sort.flatMap(compileSort), KEY, STATE],
    search_after: after && size > 0 ? [...place!, after.key, after.inclusive ? '' : '~'] : undefined,
    track_scores: sort.length > 0,
    track_total_hits: selection.withTotal ?? false,
    stored_fields: stored.length > 0 ? stored : '_none_',
    aggs: Object.fromEntries(tallies.map((tally, i) => [i, compileTally(tally)])),
    timeout: timeLimit && `${timeLimit}ms`,
  };
}

export function readSelected({ sort = [], tallies = [] }: Selection, reply: SearchReply): Selected {
  return {
    total: reply.hits.total?.value ?? 0,
    hits: reply.hits.hits.map(hit => readHit(hit, sort)),
    tallies: tallies.map((_, i) => readTally(reply.aggregations?.[i])),
    timedOut: reply.timed_out,
  };
}

/** Sorting by distance cannot say where missing points go, so their marker is sorted first. */
function compileSort(sort: Sort): object[] {
  const order = sort.descending ? 'desc' : 'asc';
  const missing = sort.missingFirst ? '_first' : '_last';
  if (sort.by === 'score') return [{ _score: order }];
  if (sort.by === 'field') return [{ [sort.field]: { order, missing } }];
  const distance = { [sort.field]: [sort.from.lon, sort.from.lat], order, mode: 'min', unit: 'm' };
  return [{ [sort.marker]: { missing } }, { _geo_distance: distance }];
}

function distancePlace(meters: SortValue): SortValue[] {
  return meters === null ? [null, 'Infinity'] : [EXACT_MARK, meters];
}

function readHit({ _score: score, sort: place, fields = {} }: Hit, sort: readonly Sort[]): ServerHit {
  let at = 0;
  const values = sort.map(({ by }) => {
    if (by !== 'distance') return place[at++];
    const [marker, meters] = [place[at++], place[at++]];
    return marker === null ? null : meters;
  });
  const stored = Object.fromEntries(Object.entries(fields).map(([name, [text]]) => [name, text]));
  return { key: place[at] as string, score: score ?? 0, values, stored };
}

function compileTally(tally: Tally): object {
  const filter = compileClause(tally.filter);
  if (tally.kind === 'count') return { filter };
  const { field } = tally;
  if (tally.kind === 'stats') return { filter, aggs: { stats: { stats: { field } } } };
  const include = tally.prefix ? `${printLiteral(tally.prefix)}.*` : undefined;
  const terms = { field, include, size: tally.limit, shard_size: Math.max(tally.limit, TERMS_PER_SHARD) };
  return { filter, aggs: { terms: { terms } } };
}

/** A search that has timed out may have no aggregations. */
function readTally(tally: Aggregated | undefined): Tallied {
  const terms = tally?.terms?.buckets.map(bucket => [bucket.key, bucket.doc_count] as const) ?? [];
  return tally?.stats ?? { count: tally?.doc_count ?? 0, terms };
}
