import type { SortValue } from '../../engine/collecting/order.js';
import { compareTerms } from '../../schema/terms.js';
import type { ServerErrors } from '../remote/errors.js';
import { KEY, pointOf } from '../remote/layout.js';
import type { Selected, Selection, ServerHit, Sort, Tallied, Tally } from '../remote/Server.js';
import { Parameters } from './Parameters.js';

type SolrDocument = Record<string, unknown>;

interface Faceted {
  count: number;
  terms?: { buckets: { val: string; count: number }[] };
  values?: number;
  sum?: number;
  min?: number;
  max?: number;
}

export interface SelectReply {
  responseHeader: { partialResults?: boolean; zkConnected?: boolean };
  response?: { numFound: number; docs: SolrDocument[] };
  facets?: Record<string, Faceted | undefined>;
}

/** Leaves a filter out of the tallies. */
const HITS_ONLY = 'hits';

export function selectBody(selection: Selection, errors: ServerErrors): object {
  const { query, hitFilter, size, sort = [], after, stored = [], tallies = [], timeLimit } = selection;
  const parameters = new Parameters(errors);
  const main = parameters.clause(query);
  const forHits = [hitFilter && parameters.clause(hitFilter)];
  // Solr's own cursor cannot start at a given place, and a filter would lower the total, which a facet then counts.
  if (after) forHits.push(afterPlace(parameters, sort, after, main));
  const facets = [...tallies, ...(after ? [{ kind: 'count', filter: hitFilter ?? { kind: 'all' } } as const] : [])];
  const values = sort.flatMap(returnedFor);
  const facet = Object.fromEntries(facets.map((tally, i) => [`t${i}`, compileTally(parameters, tally)]));
  const request = {
    q: `{!query v=${main}}`,
    fq: forHits.filter(Boolean).map(filter => `{!bool tag=${HITS_ONLY} cache=false must=${filter}}`),
    sort: [...sort.flatMap(step => compileSort(parameters, step)), `${KEY} asc`].join(),
    fl: [KEY, sort.length > 0 ? 'score' : '', ...values, ...stored].filter(Boolean).join(),
    rows: size,
    timeAllowed: timeLimit,
  };
  return { params: { ...request, ...parameters.values }, facet: facets.length > 0 ? facet : undefined };
}

export function readSelected({ sort = [], tallies = [], after }: Selection, reply: SelectReply): Selected {
  const { response, facets, responseHeader } = reply;
  return {
    total: after ? (facets?.[`t${tallies.length}`]?.count ?? 0) : response!.numFound,
    hits: response!.docs.map(document => readHit(document, sort)),
    tallies: tallies.map((tally, i) => readTally(tally, facets?.[`t${i}`])),
    timedOut: Boolean(responseHeader.partialResults),
  };
}

/** What a hit must bring to tell its value in the step at `i`. */
function returnedFor(step: Sort, i: number): string[] {
  if (step.by === 'score') return [];
  return step.by === 'field' ? [step.field] : [`d${i}:${distanceOf(step)}`, step.marker];
}

function distanceOf({ field, from }: Extract<Sort, { by: 'distance' }>): string {
  return `mul(geodist(${field},${pointOf(from)}),1000)`;
}

/** A field's type fixes where missing values go, so whether there is one is sorted first. */
function compileSort(parameters: Parameters, sort: Sort): string[] {
  const direction = sort.descending ? 'desc' : 'asc';
  if (sort.by === 'score') return [`score ${direction}`];
  if (sort.by === 'field' && sort.field === KEY) return [`${KEY} ${direction}`];
  const present = parameters.clause({ kind: 'exists', field: sort.by === 'field' ? sort.field : sort.marker });
  const value = sort.by === 'field' ? sort.field : distanceOf(sort);
  return [`exists(query(${present})) ${sort.missingFirst ? 'asc' : 'desc'}`, `${value} ${direction}`];
}

/** A reference to the query for the documents after a place: beyond it in one step, and level in all before that. */
function afterPlace(
  parameters: Parameters,
  sort: readonly Sort[],
  after: NonNullable<Selection['after']>,
  main: string,
): string {
  const bool = (parts: string) => parameters.value(`{!bool ${parts}}`);
  const not = (query: string) => bool(`must=${parameters.clause({ kind: 'all' })} must_not=${query}`);
  const lastStep = parameters.clause({
    kind: 'range',
    field: KEY,
    lower: { term: after.key, inclusive: after.inclusive },
  });
  return sort.reduceRight((rest, step, i) => {
    const before = (inclusive: boolean) => upTo(parameters, step, after.values[i], inclusive, main);
    const present =
      step.by === 'score'
        ? undefined
        : parameters.clause({ kind: 'exists', field: step.by === 'field' ? step.field : step.marker });
    if (present && after.values[i] === null) {
      return step.missingFirst ? bool(`should=${present} should=${rest}`) : bool(`must=${rest} must_not=${present}`);
    }
    const valued = present && step.missingFirst ? ` must=${present}` : '';
    const within = (query: string) => (present ? bool(`must=${present} must=${query}`) : query);
    const beyondOrLater = bool(`should=${not(within(before(true)))} should=${rest}`);
    return bool(`must=${beyondOrLater}${valued} must_not=${within(before(false))}`);
  }, lastStep);
}

/** A reference to the query for the documents whose value comes before `value`. */
function upTo(parameters: Parameters, sort: Sort, value: SortValue, inclusive: boolean, main: string): string {
  if (sort.by === 'field') {
    const end = { term: value as string, inclusive };
    return parameters.clause({
      kind: 'range',
      field: sort.field,
      ...(sort.descending ? { lower: end } : { upper: end }),
    });
  }
  const end = sort.descending ? 'l' : 'u';
  const measure = parameters.value(sort.by === 'score' ? `query(${main})` : distanceOf(sort));
  return parameters.value(`{!frange cache=false ${end}=${Number(value)} inc${end}=${inclusive} v=${measure}}`);
}

function readHit(document: SolrDocument, sort: readonly Sort[]): ServerHit {
  const score = (document.score ?? 0) as number;
  const values = sort.map((step, i): SortValue => {
    if (step.by === 'score') return score;
    if (step.by === 'distance') return step.marker in document ? (document[`d${i}`] as number) : null;
    const terms = [document[step.field] ?? []].flat() as string[];
    return terms.sort(compareTerms).at(step.descending ? -1 : 0) ?? null;
  });
  return { key: document[KEY] as string, score, values, stored: document as Record<string, string> };
}

function compileTally(parameters: Parameters, tally: Tally): object {
  const counted = {
    type: 'query',
    q: `{!query v=${parameters.clause(tally.filter)}}`,
    domain: { excludeTags: HITS_ONLY },
  };
  if (tally.kind === 'count') return counted;
  const { field } = tally;
  if (tally.kind === 'stats') {
    return {
      ...counted,
      facet: { values: `countvals(${field})`, sum: `sum(${field})`, min: `min(${field})`, max: `max(${field})` },
    };
  }
  const terms = { type: 'terms', field, limit: tally.limit, prefix: tally.prefix, refine: true, overrequest: 10_000 };
  return { ...counted, facet: { terms } };
}

function readTally({ kind }: Tally, faceted: Faceted | undefined): Tallied {
  const { count = 0, values = 0, sum, min, max, terms } = faceted ?? {};
  if (kind === 'stats') return { count: values, sum, min, max };
  return { count, terms: terms?.buckets.map(bucket => [bucket.val, bucket.count] as const) ?? [] };
}
