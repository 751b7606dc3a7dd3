import { requiredCount } from '../../query/minimumShouldMatch.js';
import type { BoolQuery } from '../../query/Query.js';
import { allOf, anyOf, NOTHING, type TermLevelQuery } from './TermLevelQuery.js';

type Clauses = readonly TermLevelQuery[];

/**
 * Joins the analyzed clauses of `query`, from which those with no words have been left out. Undefined when that has
 * left none.
 */
export function combineClauses(
  query: BoolQuery,
  must: Clauses,
  should: Clauses,
  mustNot: Clauses,
  filter: Clauses,
  boost: number,
): TermLevelQuery | undefined {
  const given = query.should?.length ?? 0;
  let minimum = requiredCount(query.minimumShouldMatch ?? 0, should.length);
  if (minimum <= given) minimum = Math.min(minimum, should.length); // Removed words lower what can be asked.
  if (must.length + should.length + filter.length === 0) {
    const hadWords = given + (query.must?.length ?? 0) + (query.filter?.length ?? 0) > 0;
    if (hadWords && mustNot.length === 0) return undefined;
    const isEmptyChoice = query.should && !query.must && !query.filter && !query.mustNot;
    if (hadWords || isEmptyChoice || minimum > 0) return NOTHING;
    must = [{ kind: 'all', boost }];
  }
  if (must.length + filter.length === 0) minimum = Math.max(1, minimum);
  if (minimum > should.length) return NOTHING;
  if (mustNot.length + filter.length === 0) {
    if (must.length === 0 && minimum === 1) return anyOf(should);
    if (minimum === 0) return allOf(must, should);
  }
  return { kind: 'bool', must, should, mustNot, filter, minimumShouldMatch: minimum };
}
