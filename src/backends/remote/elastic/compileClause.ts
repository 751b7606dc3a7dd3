import { MAX_FUZZY_TERMS } from '../../../query/limits.js';
import type { SpanQuery } from '../../../query/Query.js';
import type { Clause } from '../Clause.js';
import { tokenTerm } from '../layout.js';

/** Writes a clause in the query language of OpenSearch and Elasticsearch. */
export function compileClause(clause: Clause): object {
  const all = (clauses: readonly Clause[] = []) => clauses.map(compileClause);
  switch (clause.kind) {
    case 'all':
      return { match_all: {} };
    case 'none':
      return { match_none: {} };
    case 'ids':
      return { terms: { _id: clause.ids } };
    case 'term':
    case 'prefix':
      return { [clause.kind]: { [clause.field]: clause.term } };
    case 'terms':
      return { terms: { [clause.field]: clause.terms } };
    case 'regexp':
      return { regexp: { [clause.field]: { value: clause.pattern, flags: 'EMPTY|INTERSECTION' } } };
    case 'fuzzy': {
      const { field, term: value, edits: fuzziness, prefixLength: prefix_length, transpositions } = clause;
      return {
        fuzzy: { [field]: { value, fuzziness, prefix_length, transpositions, max_expansions: MAX_FUZZY_TERMS } },
      };
    }
    case 'range': {
      const { field, lower, upper } = clause;
      if (!lower && !upper) return { exists: { field } };
      const ends = { [lower?.inclusive ? 'gte' : 'gt']: lower?.term, [upper?.inclusive ? 'lte' : 'lt']: upper?.term };
      return { range: { [field]: ends } };
    }
    case 'exists':
      return { exists: { field: clause.field } };
    case 'phrase':
      return { match_phrase: { [clause.field]: { query: clause.tokens, slop: clause.slop } } };
    case 'span':
      return compileSpan(clause.field, clause.span);
    case 'geoDistance':
      return { geo_distance: { distance: clause.meters, [clause.field]: [clause.center.lon, clause.center.lat] } };
    case 'geoBox': {
      const { field, north: top, west: left, south: bottom, east: right } = clause;
      return { geo_bounding_box: { [field]: { top, left, bottom, right } } };
    }
    case 'bool': {
      const { must, should, mustNot, filter, minimumShouldMatch: minimum_should_match } = clause;
      return {
        bool: {
          must: all(must),
          should: all(should),
          must_not: all(mustNot),
          filter: all(filter),
          minimum_should_match,
        },
      };
    }
    case 'disMax':
      return { dis_max: { queries: all(clause.clauses), tie_breaker: clause.tieBreaker } };
    case 'constant':
      return { constant_score: { filter: compileClause(clause.clause), boost: clause.boost } };
    case 'boost':
      return { bool: { must: compileClause(clause.clause), boost: clause.boost } };
  }
}

function compileSpan(field: string, span: SpanQuery): object {
  const compile = (part: SpanQuery) => compileSpan(field, part);
  switch (span.kind) {
    case 'spanTerm':
      return { span_term: { [field]: tokenTerm(span.value) } };
    case 'spanOr':
      return { span_or: { clauses: span.clauses.map(compile) } };
    case 'spanNear':
      return {
        span_near: { clauses: span.clauses.map(compile), slop: span.slop ?? 0, in_order: span.inOrder ?? true },
      };
    case 'spanNot': {
      const { include, exclude, pre = 0, post = 0 } = span;
      return {
        span_not: { include: compile(include), exclude: compile(exclude), pre, post },
      };
    }
    case 'spanFirst':
      return { span_first: { match: compile(span.query), end: Math.min(span.end, 2 ** 31 - 1) } };
  }
}
