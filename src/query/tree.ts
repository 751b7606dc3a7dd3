import type { Query, SpanQuery, SpanTermQuery } from './Query.js';

export function childrenOf(query: Query): readonly Query[] {
  switch (query.kind) {
    case 'bool':
      return [...(query.must ?? []), ...(query.should ?? []), ...(query.mustNot ?? []), ...(query.filter ?? [])];
    case 'disMax':
      return query.queries;
    case 'spanNear':
    case 'spanOr':
      return query.clauses;
    case 'spanNot':
      return [query.include, query.exclude];
    case 'boost':
    case 'constantScore':
    case 'spanFirst':
      return [query.query];
    default:
      return [];
  }
}

/** Whether no part of a checked tree can change. One that `q` built may hold nodes that it did not. */
export function isFrozenTree(part: unknown): boolean {
  return typeof part !== 'object' || (Object.isFrozen(part) && Object.values(part!).every(isFrozenTree));
}

/** Every term of a span query, those that it excludes too. */
export function spanTerms(span: SpanQuery): SpanTermQuery[] {
  return span.kind === 'spanTerm' ? [span] : (childrenOf(span) as SpanQuery[]).flatMap(spanTerms);
}
