import { describeLeaf } from '../../engine/planning/describeLeaf.js';
import { rounded } from '../../engine/planning/Explanation.js';
import type { NodeOf, TermLevelQuery } from '../../engine/planning/TermLevelQuery.js';
import type { QueryOutline } from './types.js';

export function outline(query: TermLevelQuery): QueryOutline {
  switch (query.kind) {
    case 'all':
      return group(`everything${boostText(query.boost)}`, []);
    case 'constantScore':
      return group(`constant score${boostText(query.boost)}`, [query.query]);
    case 'disMax':
      return group(query.ranked ? 'first of' : 'best of', query.queries);
    case 'bool':
      return outlineBool(query);
    default:
      return group(describeLeaf(query) + boostText(query.boost), []);
  }
}

function outlineBool({ must, should, mustNot, filter, minimumShouldMatch }: NodeOf<'bool'>): QueryOutline {
  if (should.length < minimumShouldMatch) return group('nothing', []);
  const clauses = [
    group('all of', must),
    group(['optionally', 'any of'][minimumShouldMatch] ?? `at least ${minimumShouldMatch} of`, should),
    group('unscored, all of', filter),
    group('none of', mustNot),
  ].filter(part => part.clauses.length > 0);
  return clauses.length === 1 ? clauses[0] : { description: 'together', clauses };
}

function group(description: string, clauses: readonly TermLevelQuery[]): QueryOutline {
  return { description, clauses: clauses.map(outline) };
}

function boostText(boost: number): string {
  return boost === 1 ? '' : `^${rounded(boost)}`;
}
