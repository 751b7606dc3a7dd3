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

/** Every term of a span query, those that it excludes too. */
export function spanTerms(span: SpanQuery): SpanTermQuery[] {
  return span.kind === 'spanTerm' ? [span] : (childrenOf(span) as SpanQuery[]).flatMap(spanTerms);
}
