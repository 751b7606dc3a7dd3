import { isGeoPoint } from '../schema/terms.js';
import { queryErrors } from './errors.js';
import { MAX_BOOST, MAX_CLAUSES, MAX_EDITS, MAX_QUERY_LENGTH, MAX_SLOP, MAX_TERMS, MAX_TREE_DEPTH } from './limits.js';
import type { Query } from './Query.js';
import { between, COUNT, FLAG, listOf, MINIMUM_SHOULD_MATCH, oneOf, optional, STRING, type Rule } from './rules.js';
import { childrenOf } from './tree.js';

const VALUE: Rule = {
  expected: 'a string, a number, a bigint, a boolean or a Date',
  accepts: value => typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean',
};
const POINT: Rule = { expected: '{ lat, lon } in degrees', accepts: isGeoPoint };

const kindOf = (value: unknown) => (value as { kind?: unknown } | null | undefined)?.kind;
const QUERY: Rule = { expected: 'a query built with q', accepts: value => typeof kindOf(value) === 'string' };
const SPAN: Rule = {
  expected: 'a span query',
  accepts: value => QUERY.accepts(value) && (value as Query).kind.startsWith('span'),
};
const QUERIES = listOf(QUERY, 'an array of queries built with q');
const SPANS = listOf(SPAN, 'an array of one or more span queries', 1);

const TEXT = { field: optional(STRING), text: STRING };
const DISTANCE = optional(COUNT);
const PHRASE = { ...TEXT, slop: DISTANCE };
const [BOUND, CLAUSES, MINIMUM] = [VALUE, QUERIES, MINIMUM_SHOULD_MATCH].map(optional);
const [LATITUDE, LONGITUDE] = [between(-90, 90), between(-180, 180)];

const SHAPES = new Map(
  Object.entries<Record<string, Rule>>({
    all: {},
    term: { field: STRING, value: VALUE },
    terms: { field: STRING, values: listOf(VALUE, 'an array of strings, numbers, bigints, booleans or Dates') },
    match: {
      ...TEXT,
      operator: optional(oneOf('and', 'or')),
      minimumShouldMatch: MINIMUM,
      fuzzy: optional(FLAG),
      prefix: optional(FLAG),
    },
    phrase: PHRASE,
    phrasePrefix: PHRASE,
    prefix: TEXT,
    wildcard: TEXT,
    regexp: TEXT,
    fuzzy: {
      ...TEXT,
      edits: optional(oneOf(0, 1, MAX_EDITS)),
      prefixLength: optional(COUNT),
      transpositions: optional(FLAG),
    },
    range: { field: TEXT.field, gt: BOUND, gte: BOUND, lt: BOUND, lte: BOUND },
    exists: { field: STRING },
    bool: { must: CLAUSES, should: CLAUSES, mustNot: CLAUSES, filter: CLAUSES, minimumShouldMatch: MINIMUM },
    disMax: { queries: QUERIES, tieBreaker: optional(between(0, 1)) },
    boost: { query: QUERY, factor: between(0, MAX_BOOST) },
    constantScore: { query: QUERY, score: optional(between(0, MAX_BOOST)) },
    spanTerm: { field: STRING, value: STRING },
    spanNear: { clauses: SPANS, slop: DISTANCE, inOrder: optional(FLAG) },
    spanOr: { clauses: SPANS },
    spanNot: { include: SPAN, exclude: SPAN, pre: DISTANCE, post: DISTANCE },
    spanFirst: { query: SPAN, end: COUNT },
    geoDistance: { field: STRING, center: POINT, meters: between(0, Number.MAX_VALUE, 'a finite number from 0 up') },
    geoBox: { field: STRING, south: LATITUDE, west: LONGITUDE, north: LATITUDE, east: LONGITUDE },
  } satisfies Record<Query['kind'], unknown>).map(([kind, rules]) => {
    return [kind, { names: Object.keys(rules), rules: Object.values(rules) }];
  }),
);

/** Checks the shape and the size of a tree, which may have come from JSON. */
export function checkQuery(query: unknown): asserts query is Query {
  if (!QUERY.accepts(query)) throw queryErrors.notAQuery(query);
  checkNode(query as Query, 1);
}

/** Returns the number of leaves. */
function checkNode(query: Query, depth: number): number {
  if (depth > MAX_TREE_DEPTH) throw queryErrors.tooDeep(MAX_TREE_DEPTH);
  const { kind } = query;
  const shape = SHAPES.get(kind);
  if (shape === undefined) throw queryErrors.unknownKind(kind, [...SHAPES.keys()]);
  const { names, rules } = shape;
  for (const name in query) {
    if (name !== 'kind' && !names.includes(name)) throw queryErrors.unknownProperty(kind, name, names);
  }
  for (let i = 0; i < names.length; i++) {
    const value = query[names[i] as keyof Query] as unknown;
    if (!rules[i].accepts(value)) throw queryErrors.invalidProperty(kind, names[i], rules[i].expected, value);
    if (typeof value === 'string' && value.length > MAX_QUERY_LENGTH) throw queryErrors.tooLong(value.length);
    if (rules[i] === DISTANCE && Number(value) > MAX_SLOP) throw queryErrors.tooFar(names[i], Number(value));
  }
  if (kind === 'terms' && query.values.length > MAX_TERMS) throw queryErrors.tooManyValues(query.values.length);
  if (kind === 'geoBox' && query.south > query.north) {
    throw queryErrors.invalidProperty(kind, 'south', `at most 'north', ${query.north}`, query.south);
  }
  let leaves = 0;
  for (const child of childrenOf(query)) {
    leaves += checkNode(child, depth + 1);
    if (leaves > MAX_CLAUSES) throw queryErrors.tooManyClauses();
  }
  return leaves || 1;
}
