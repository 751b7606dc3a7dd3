import type { QueryOptions } from '../../query/options.js';
import { parseQuery } from '../../query/parseQuery.js';
import type { BoolQuery, MatchQuery, PhraseQuery, Query, QueryValue } from '../../query/Query.js';
import { TERM_CODECS } from '../../schema/terms.js';
import { engineErrors } from '../errors.js';
import type { IndexField, IndexSchema } from '../IndexSchema.js';
import { NOTHING, type TermLevelQuery } from './TermLevelQuery.js';

/** Parses a string, resolves fields and analyzes text. It reads no segment. */
export function analyzeQuery(query: string | Query, schema: IndexSchema, options: QueryOptions): TermLevelQuery {
  const fields = schema.fields.filter(field => field.index).map(field => field.name);
  const tree = typeof query === 'string' ? parseQuery(query, { operator: options.operator, fields }) : query;
  return new QueryAnalyzer(schema, options).analyze(tree) ?? NOTHING;
}

class QueryAnalyzer {
  private readonly defaultFields: readonly IndexField[];

  constructor(
    private readonly schema: IndexSchema,
    options: QueryOptions,
  ) {
    this.defaultFields = options.searchFields?.map(name => this.field(name)) ?? schema.textFields;
  }

  /** Returns undefined for text with no words, which neither matches nor rules out anything. */
  analyze(query: Query): TermLevelQuery | undefined {
    switch (query?.kind) {
      case 'all':
        return { kind: 'all', boost: 1 };
      case 'term':
        return exact(this.field(query.field), query.value);
      case 'match':
      case 'phrase': {
        const fields = query.field === undefined ? this.defaultFields : [this.field(query.field)];
        const alternatives = fields.flatMap(field => analyzeText(field, query) ?? []);
        return combine('should', alternatives);
      }
      case 'bool':
        return this.bool(query);
      default:
        throw engineErrors.invalidQuery(query);
    }
  }

  private bool(query: BoolQuery): TermLevelQuery | undefined {
    const [must, should, mustNot, filter] = [query.must, query.should, query.mustNot, query.filter].map(
      (clauses = []) => clauses.flatMap(clause => this.analyze(clause) ?? []),
    );
    if (must.length + should.length + filter.length === 0) {
      if (mustNot.length === 0) return undefined;
      must.push({ kind: 'all', boost: 1 });
    }
    return { kind: 'bool', must, should, mustNot, filter };
  }

  private field(name: string): IndexField {
    const field = this.schema.get(name);
    if (!field.index) throw engineErrors.notIndexed(this.schema.owner, name);
    return field;
  }
}

function analyzeText(field: IndexField, query: MatchQuery | PhraseQuery): TermLevelQuery | undefined {
  if (field.searchAnalyzer === undefined) return exact(field, query.text);
  const { boost } = field;
  const words = field.searchAnalyzer.tokens(query.text);
  if (query.kind === 'phrase' && words.length > 1) return { kind: 'phrase', field, words, boost };
  const terms = words.map(({ term }): TermLevelQuery => ({ kind: 'term', field, term, boost }));
  return combine(query.kind === 'match' && query.operator === 'and' ? 'must' : 'should', terms);
}

function exact(field: IndexField, value: QueryValue): TermLevelQuery {
  const term = TERM_CODECS[field.type].encode(value);
  return term === undefined ? NOTHING : { kind: 'term', field, term, boost: field.boost };
}

function combine(occur: 'must' | 'should', clauses: TermLevelQuery[]): TermLevelQuery | undefined {
  if (clauses.length < 2) return clauses[0];
  return { kind: 'bool', must: [], should: [], mustNot: [], filter: [], [occur]: clauses };
}
