import { errors } from '../errors.js';
import type { MinimumShouldMatch } from './Query.js';
import { between, FLAG, listOf, MINIMUM_SHOULD_MATCH, oneOf, STRING, type Rule } from './rules.js';

/** How a query is read, scored and cut short. `Name` is the type of a field's name. */
export interface QueryOptions<Name extends string = string> {
  /**
   * `'lenient'` reads Lucene's syntax where it parses and plain words where it does not, `'strict'` throws with a
   * position, and `'plain'` knows no operators. Default: `'lenient'`.
   */
  syntax?: 'lenient' | 'strict' | 'plain';
  /** How bare words combine. Default: `'or'`. */
  operator?: 'and' | 'or';
  /** How many of a string's optional words must match: a count, `'75%'`, or with a minus how many may be missing. */
  minimumShouldMatch?: MinimumShouldMatch;
  /** Where bare words are looked for. Default: all text fields. */
  searchFields?: readonly Name[];
  /** The only fields that a query string can reach, by name or by bare words. Default: all. */
  allowedFields?: readonly Name[];
  /** Tolerates typos. Exact matches rank first. */
  fuzzy?: boolean;
  /** Treats a string's last word as unfinished. */
  prefix?: boolean;
  /** Gives each hit the breakdown of its score. */
  explain?: boolean;
  /** Milliseconds after which the search returns the best so far, with `timedOut`. */
  timeout?: number;
  /** Cancels the search, which then throws `ABORTED`. */
  signal?: AbortSignal;
  /** BM25: how long repeats of a word keep adding to the score. Default: 1.2. */
  k1?: number;
  /** BM25: how much a field's length counts, from 0 to 1. Default: 0.75. */
  b?: number;
}

/** The options of a search that say how its query is read. */
export const READING_OPTIONS = [
  'syntax',
  'operator',
  'minimumShouldMatch',
  'searchFields',
  'allowedFields',
  'fuzzy',
  'prefix',
] as const;

/** How a query is read. Each option means what it means in a search. */
export type MatchOptions = Pick<QueryOptions, (typeof READING_OPTIONS)[number]>;

const NAMES = listOf(STRING, 'an array of field names');
const SIGNAL: Rule = {
  expected: 'an AbortSignal',
  accepts: value => typeof (value as Partial<AbortSignal> | null)?.aborted === 'boolean',
};

const RULES = new Map(
  Object.entries<Rule>({
    syntax: oneOf('lenient', 'strict', 'plain'),
    operator: oneOf('and', 'or'),
    minimumShouldMatch: MINIMUM_SHOULD_MATCH,
    searchFields: NAMES,
    allowedFields: NAMES,
    fuzzy: FLAG,
    prefix: FLAG,
    explain: FLAG,
    timeout: between(0, Infinity, 'a number of milliseconds from 0 up'),
    signal: SIGNAL,
    k1: between(0, 1000),
    b: between(0, 1),
  } satisfies Record<keyof QueryOptions, Rule>),
);

export const QUERY_OPTIONS = [...RULES.keys()];

/** Checks the values of the query's options, and passes over all others. */
export function checkQueryOptions(options: QueryOptions): void {
  for (const name in options) {
    const value = options[name as keyof QueryOptions];
    const rule = RULES.get(name);
    if (rule && value !== undefined && !rule.accepts(value)) throw errors.invalidOption(name, rule.expected, value);
  }
}
