import type { EntityManager, EntityName } from '@mikro-orm/core';
import { analyze } from '../../analysis/analyze.js';
import type { IndexContents } from '../../backends/IndexContents.js';
import type { IndexView } from '../../backends/SearchBackend.js';
import type { IndexField, IndexSchema } from '../../engine/IndexSchema.js';
import { analyzeQuery } from '../../engine/planning/analyzeQuery.js';
import { describeTerm } from '../../engine/planning/describeLeaf.js';
import { checkOptionNames, checkWholeNumber, errors } from '../../errors.js';
import { READING_OPTIONS } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import { decodeStored } from '../../schema/stored.js';
import { TERM_CODECS } from '../../schema/terms.js';
import type { SearchableEntity } from '../../sync/Catalog.js';
import { failureOf } from '../../sync/indexing/notes.js';
import { Scope } from '../Scope.js';
import { coordinatorOf } from '../coordinatorOf.js';
import type { UpkeepOptions } from '../types.js';
import { analyzeByName, analyzerNames } from './analyzers.js';
import { inspectionErrors } from './errors.js';
import { compositeKeyOf } from './keyText.js';
import { outline } from './outline.js';
import type {
  AnalyzerChoice,
  FieldDescription,
  IndexDescription,
  IndexedDocument,
  MatchOptions,
  PostingsOptions,
  QueryOutline,
  TermCount,
  TermPostings,
  TermsOptions,
  Token,
} from './types.js';

/** A class, a schema or a class's name. */
type Entity = EntityName<object> | string;

/** Looks into the indexes. It shows every row, whatever the caller's filters hide. */
export class Inspector {
  /** @internal */
  constructor(private readonly em: EntityManager) {}

  /** Every searchable entity, with its fields and their options. It reads no index. */
  indexes(): IndexDescription[] {
    const em = this.em.getContext(false);
    return coordinatorOf(em).catalog.searchable.map(searchable => {
      const { className, root } = searchable.mapping.meta;
      const schema = root.schema && root.schema !== '*' ? root.schema : (em.schema ?? em.config.getSchema(true));
      return { entityName: className, schema, fields: describeFields(searchable) };
    });
  }

  /** The terms of a field that most documents have. Numbers and dates come as text. */
  async terms(entity: Entity, field: string, options: TermsOptions = {}): Promise<TermCount[]> {
    checkOptionNames(options, ['prefix', 'limit', 'schema']);
    const { prefix = '' } = options;
    const limit = limitOf(options);
    const schema = this.schemaOf(entity);
    const indexed = indexedField(schema, field);
    if (typeof prefix !== 'string') throw errors.invalidOption('prefix', 'a string', prefix);
    if (prefix && !['text', 'keyword'].includes(indexed.type)) throw inspectionErrors.noPrefix(schema.owner, indexed);
    const terms = await this.read('terms', entity, options, contents => contents.topTerms(indexed, prefix, limit));
    return terms.map(({ term, documents }) => ({ term: describeTerm(indexed, term), documents }));
  }

  /** The documents that have a term. The term is not analyzed: give it as `terms` does. */
  async postings(entity: Entity, field: string, term: unknown, options: PostingsOptions = {}): Promise<TermPostings> {
    checkOptionNames(options, ['limit', 'schema']);
    const limit = limitOf(options);
    const schema = this.schemaOf(entity);
    const indexed = indexedField(schema, field);
    const codec = TERM_CODECS[indexed.type];
    const encoded = indexed.type === 'geo' && typeof term === 'string' ? term : codec.encode(term);
    if (encoded === undefined) throw inspectionErrors.invalidTerm(schema.owner, indexed, codec.expected, term);
    return this.read('postings', entity, options, async (contents, { mapping }) => {
      const { total, postings } = await contents.postings(indexed, encoded, limit);
      return {
        total,
        postings: postings.map(posting => ({ ...posting, key: mapping.keys.primaryKeyOf(posting.key) })),
      };
    });
  }

  /** One row as the index holds it, given its primary key or the entity. Undefined when the index lacks it. */
  async document(entity: Entity, key: unknown, options: UpkeepOptions = {}): Promise<IndexedDocument | undefined> {
    checkOptionNames(options, ['schema']);
    const { owner, fields } = this.schemaOf(entity);
    return this.read('document', entity, options, async (contents, { mapping: { keys } }, view) => {
      const encoded = keys.keyOf(keys.partsOfInput(keys.columns.length > 1 ? compositeKeyOf(key) : key))!;
      const found = await contents.document(encoded, fields);
      if (found === undefined) return undefined;
      const [note] = await view.notes([encoded]);
      const all = found.map(({ terms, stored }, i) => ({
        name: fields[i].name,
        terms: terms.map(({ term, positions }) => ({ term: describeTerm(fields[i], term), positions })),
        ...(stored === undefined ? {} : { stored: decodeStored(stored) }),
      }));
      const filled = all.filter(field => field.terms.length > 0 || 'stored' in field);
      return { entityName: owner, key: keys.primaryKeyOf(encoded), failure: failureOf(note), fields: filled };
    });
  }

  /** The names of the extension's own analyzers, then of the built-in ones. */
  analyzers(): string[] {
    return analyzerNames(coordinatorOf(this.em).settings);
  }

  /** The tokens that an analyzer, or the analyzer of an entity's field, makes of a text. */
  analyze(text: string, choice: AnalyzerChoice = {}): Token[] {
    checkOptionNames(choice, ['analyzer', 'entity', 'field', 'query']);
    const { analyzer, entity, field, query } = choice;
    if (entity === undefined && field === undefined)
      return analyzeByName(text, choice, coordinatorOf(this.em).settings);
    if (entity === undefined || field === undefined || analyzer !== undefined) throw inspectionErrors.unclearAnalyzer();
    const schema = this.schemaOf(entity);
    const found = schema.get(field);
    if (found.type !== 'text') throw inspectionErrors.noAnalyzer(schema.owner, found);
    return analyze(text, query ? found.searchAnalyzer : found.analyzer);
  }

  /** What a search looks for: the query's tree once its fields are resolved and its words analyzed. */
  parse(entity: Entity, query: string | Query, options: MatchOptions = {}): QueryOutline {
    checkOptionNames(options, READING_OPTIONS);
    return outline(analyzeQuery(query, this.schemaOf(entity), options));
  }

  private schemaOf(entity: unknown): IndexSchema {
    return coordinatorOf(this.em).catalog.get(entity).fields;
  }

  private read<Result>(
    method: string,
    entity: Entity,
    { schema }: UpkeepOptions,
    work: (contents: IndexContents, scope: Scope, view: IndexView) => Promise<Result>,
  ): Promise<Result> {
    const scope = new Scope(this.em.getContext(false), entity, schema);
    const { backend } = scope.coordinator.context;
    if (!backend.contents) throw inspectionErrors.unsupported(method);
    return scope.coordinator.repairing(async () => {
      const view = await scope.view('strong');
      return work(backend.contents!(view), scope, view);
    });
  }
}

function describeFields({ mapping, fields }: SearchableEntity): FieldDescription[] {
  const nameOf = (option: unknown) => (typeof option === 'string' ? option : 'custom');
  return mapping.fields.map(({ field, options: { analyzer = 'standard', searchAnalyzer = analyzer } }) => {
    const { name, type, index, store, boost, sortable } = fields.get(field.name);
    const analyzers = type === 'text' ? { analyzer: nameOf(analyzer), searchAnalyzer: nameOf(searchAnalyzer) } : {};
    return { name, type, index, store, boost, sortable, ...analyzers };
  });
}

function indexedField(schema: IndexSchema, name: string): IndexField {
  const field = schema.get(name);
  if (!field.index) throw inspectionErrors.notIndexed(schema.owner, field);
  return field;
}

function limitOf({ limit = 20 }: PostingsOptions): number {
  checkWholeNumber('limit', limit, 1);
  return limit;
}
