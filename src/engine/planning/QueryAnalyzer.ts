import type { Analyzer } from '../../analysis/Analyzer.js';
import { queryErrors } from '../../query/errors.js';
import { MAX_BOOST, MAX_CLAUSES } from '../../query/limits.js';
import type { QueryOptions } from '../../query/options.js';
import type {
  BoolQuery,
  MatchQuery,
  PatternQuery,
  PhraseQuery,
  Query,
  RangeQuery,
  SpanQuery,
  TermsQuery,
} from '../../query/Query.js';
import { spanTerms } from '../../query/tree.js';
import type { FieldType } from '../../schema/field.js';
import { engineErrors } from '../errors.js';
import type { IndexField, IndexSchema } from '../IndexSchema.js';
import { combineClauses } from './analyzeBool.js';
import { combineLayers, matchValue, textLayer, valueLayers, type Layer } from './analyzeMatch.js';
import { analyzePattern } from './analyzePattern.js';
import { analyzePhrase } from './analyzePhrase.js';
import { analyzeFuzzy, Typos } from './analyzeTypos.js';
import { equalTo, rangeOf, termsOf } from './analyzeValues.js';
import { planningErrors } from './errors.js';
import { anyOf, bestOf, NOTHING, type TermLevelQuery } from './TermLevelQuery.js';
import { splitIntoStretches, type Stretch } from './tokenGraph.js';
import { removedEnd, withUnfinishedEnd } from './unfinishedWord.js';

/** Undefined stands for text with no words, which neither matches nor rules out anything. */
type Analyzed = TermLevelQuery | undefined;

const STRINGS: readonly FieldType[] = ['text', 'keyword'];
const ORDERED: readonly FieldType[] = [...STRINGS, 'number', 'date', 'boolean'];

/** Walks one checked tree: finds each node's fields, counts its words, and has the `analyze…` files turn it into terms. */
export class QueryAnalyzer {
  private readonly defaultFields: readonly IndexField[];
  private words = 0;
  private negated = false;
  private typos: Typos | undefined;

  /**
   * What a field cannot be searched for is an error when `strict`, and else matches nothing. `cutting` also drops the
   * words that are past the limit.
   */
  constructor(
    private readonly schema: IndexSchema,
    private readonly options: QueryOptions,
    private readonly mode: 'strict' | 'lenient' | 'cutting',
  ) {
    const { searchFields, allowedFields } = options;
    const fields = searchFields ? [...new Set(searchFields)].map(name => this.field(name)) : schema.textFields;
    this.defaultFields = allowedFields ? fields.filter(field => allowedFields.includes(field.name)) : fields;
  }

  run(query: Query): TermLevelQuery {
    return this.analyze(query, 1) ?? NOTHING;
  }

  private analyze(query: Query, boost: number): Analyzed {
    switch (query.kind) {
      case 'all':
        return { kind: 'all', boost };
      case 'term': {
        const field = this.field(query.field);
        return equalTo(field, query.value, boost * field.boost) ?? this.refuseValue(query, field, query.value);
      }
      case 'terms':
        return this.terms(query, boost);
      case 'match':
        return this.match(query, boost);
      case 'phrase':
      case 'phrasePrefix':
        return this.phrase(query, boost);
      case 'prefix':
      case 'wildcard':
      case 'regexp':
        return anyOf(this.fields(query, STRINGS).flatMap(field => this.pattern(field, query, boost * field.boost)));
      case 'fuzzy':
        return analyzeFuzzy(this.fields(query, STRINGS), query, boost);
      case 'range':
        return anyOf(this.fields(query, ORDERED).map(field => this.range(field, query, boost * field.boost)));
      case 'exists': {
        const field = this.field(query.field);
        return { kind: 'exists', field, boost: boost * field.boost };
      }
      case 'geoDistance':
      case 'geoBox':
        return anyOf(this.fields(query, ['geo']).map(field => ({ ...query, field, boost: boost * field.boost })));
      case 'bool':
        return this.bool(query, boost);
      case 'disMax': {
        const queries = this.all(query.queries, boost);
        return queries.length === 0 && query.queries.length > 0 ? undefined : bestOf(queries, query.tieBreaker);
      }
      case 'boost':
        return this.analyze(query.query, Math.min(boost * query.factor, MAX_BOOST));
      case 'constantScore': {
        const inner = this.analyze(query.query, 1);
        return inner && { kind: 'constantScore', query: inner, boost: boost * (query.score ?? 1) };
      }
      default:
        return this.span(query, boost);
    }
  }

  private all(queries: readonly Query[] | undefined, boost: number): TermLevelQuery[] {
    const analyzed: TermLevelQuery[] = [];
    for (const query of queries ?? []) {
      const clause = this.analyze(query, boost);
      if (clause) analyzed.push(clause);
    }
    return analyzed;
  }

  private bool(query: BoolQuery, boost: number): Analyzed {
    const must = this.all(query.must, boost);
    const should = this.all(query.should, boost);
    const filter = this.all(query.filter, boost);
    this.negated = !this.negated;
    const mustNot = this.all(query.mustNot, boost);
    this.negated = !this.negated;
    return combineClauses(query, must, should, mustNot, filter, boost);
  }

  private terms(query: TermsQuery, outer: number): TermLevelQuery {
    const field = this.field(query.field);
    const boost = outer * field.boost;
    const terms = new Set<string>();
    const periods: TermLevelQuery[] = [];
    for (const value of query.values) {
      const leaf = equalTo(field, value, boost) ?? this.refuseValue(query, field, value);
      if (leaf.kind === 'term') terms.add(leaf.term);
      else periods.push(leaf);
    }
    this.count(periods.length);
    return bestOf([{ kind: 'terms', field, terms: [...terms], boost }, ...periods]);
  }

  private match(query: MatchQuery, outer: number): Analyzed {
    const { text, prefix = false } = query;
    const fields = this.fields(query);
    if (query.field !== undefined && fields[0].type !== 'text') {
      const [field] = fields;
      return matchValue(field, text, prefix, outer * field.boost) ?? this.refuseValue(query, field, text);
    }
    // Leaving out what is merely like an excluded word would hide good matches.
    const tolerant = query.fuzzy ?? (this.options.fuzzy === true && !this.negated);
    const layers: Layer[] = [];
    const extras: TermLevelQuery[] = [];
    const analyses = this.analyzeText(fields, text, prefix);
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      const boost = outer * field.boost;
      if (field.type !== 'text') {
        layers.push(...valueLayers(field, query, boost));
        continue;
      }
      layers.push(textLayer(field, text, analyses[i], boost, tolerant ? (this.typos ??= new Typos()) : undefined));
      const removed = prefix && removedEnd(analyses[i], text);
      if (removed) extras.push(analyzePattern(field, { kind: 'prefix', text: removed }, boost));
    }
    this.count(layers.reduce((most, { parts }) => Math.max(most, parts.length), 0));
    return combineLayers(layers, extras, query);
  }

  private phrase(query: PhraseQuery, outer: number): Analyzed {
    const { text, slop = 0 } = query;
    const unfinished = query.kind === 'phrasePrefix';
    const fields = this.fields(query);
    const analyses = this.analyzeText(fields, text, unfinished);
    this.count(analyses.reduce((most, { length }) => Math.max(most, length), 0));
    const alternatives = fields.flatMap((field, i) => {
      const boost = outer * field.boost;
      if (field.type !== 'text')
        return matchValue(field, text, unfinished, boost) ?? this.refuseValue(query, field, text);
      if (analyses[i].length > 0) return analyzePhrase(field, analyses[i], slop, boost);
      const removed = unfinished && removedEnd([], text);
      return removed ? analyzePattern(field, { kind: 'prefix', text: removed }, boost) : [];
    });
    return alternatives.length === 0 && fields.length > 0 ? undefined : anyOf(alternatives);
  }

  /** For each field, its stretches. Neighbours with one analyzer share them. */
  private analyzeText(fields: readonly IndexField[], text: string, unfinished: boolean): (readonly Stretch[])[] {
    let previous: Analyzer | undefined;
    let stretches: readonly Stretch[] = [];
    return fields.map(({ searchAnalyzer }) => {
      if (searchAnalyzer === undefined) return [];
      if (searchAnalyzer === previous) return stretches;
      previous = searchAnalyzer;
      stretches = splitIntoStretches(searchAnalyzer.tokens(text));
      if (unfinished) stretches = withUnfinishedEnd(stretches, text, searchAnalyzer);
      return (stretches = this.mode === 'cutting' ? stretches.slice(0, MAX_CLAUSES) : stretches);
    });
  }

  /** In a search box, the signs of M*A*S*H or 5*3 may be what the text itself has. */
  private pattern(field: IndexField, query: PatternQuery, boost: number): TermLevelQuery[] {
    const pattern = analyzePattern(field, query, boost);
    if (this.mode === 'strict' || query.kind !== 'wildcard') return [pattern];
    const [stretches] = this.analyzeText([field], query.text, false);
    const isText = stretches.length > 1 && stretches.length === query.text.split(/[*?]+/).length;
    if (!isText) return [pattern];
    this.count(stretches.length);
    return [pattern, analyzePhrase(field, stretches, 0, boost)];
  }

  private range(field: IndexField, query: RangeQuery, boost: number): TermLevelQuery {
    const bad = [query.gt, query.gte, query.lt, query.lte].find(value => value !== undefined && !termsOf(field, value));
    return bad === undefined ? rangeOf(field, query, boost) : this.refuseValue(query, field, bad);
  }

  private span(span: SpanQuery, boost: number): TermLevelQuery {
    const [first, ...others] = spanTerms(span);
    const [field] = this.fields(first, ['text']);
    const other = others.find(term => term.field !== field.name);
    if (other) throw planningErrors.mixedSpans(this.schema.owner, field, other.field);
    return { kind: 'span', field, span, boost: boost * field.boost };
  }

  /** The fields that a query looks in, of those that have one of `types`. */
  private fields(query: { kind: string; field?: string }, types?: readonly FieldType[]): readonly IndexField[] {
    const fields = query.field === undefined ? this.defaultFields : [this.field(query.field)];
    if (types === undefined) return fields;
    const fitting = fields.filter(field => types.includes(field.type));
    if (fitting.length === 0 && this.refuses(query)) {
      throw planningErrors.wrongType(this.schema.owner, fields[0], query.kind, types);
    }
    return fitting;
  }

  private field(name: string): IndexField {
    const field = this.schema.get(name);
    if (!field.index) throw engineErrors.notIndexed(this.schema.owner, name);
    return field;
  }

  private refuseValue(query: { field?: string }, field: IndexField, value: unknown): TermLevelQuery {
    if (this.refuses(query)) throw planningErrors.invalidValue(this.schema.owner, field, value);
    return NOTHING;
  }

  /** A query that names no field is not meant for each of the default ones. */
  private refuses(query: { field?: string }): boolean {
    return this.mode === 'strict' && query.field !== undefined;
  }

  private count(words: number): void {
    this.words += words;
    if (this.words > MAX_CLAUSES && this.mode !== 'cutting') throw queryErrors.tooManyClauses();
  }
}
