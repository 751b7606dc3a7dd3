import { checkOptionNames } from '../../errors.js';
import { READING_OPTIONS, type MatchOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import { encodeField } from '../../schema/document.js';
import { engineErrors } from '../errors.js';
import { IndexSchema, type IndexSchemaOptions } from '../IndexSchema.js';
import { memoryErrors } from '../memory/errors.js';
import { analyzeQuery } from '../planning/analyzeQuery.js';
import { QueryIndex } from './QueryIndex.js';

/** Options of `new Percolator`: the fields and analyzers, as for a `SearchIndex`. */
export type PercolatorOptions = IndexSchemaOptions;

/**
 * Holds many queries, and finds those that a document matches.
 *
 * ```ts
 * const percolator = new Percolator({ fields: { body: { type: 'text' } } });
 * percolator.add('alert-1', '+java -sales');
 * percolator.match({ body: 'Java engineer' }); // ['alert-1']
 * ```
 */
export class Percolator {
  private readonly schema: IndexSchema;
  private readonly queries: QueryIndex;

  constructor(options: PercolatorOptions) {
    checkOptionNames(options, ['fields', 'analyzer', 'analyzers']);
    this.schema = IndexSchema.define('Percolator', options);
    this.queries = new QueryIndex(this.schema);
  }

  /** The number of queries. */
  get size(): number {
    return this.queries.size;
  }

  /** Adds a query, in the place of any with that id. When it throws, nothing has changed. */
  add(id: string, query: string | Query, options: MatchOptions = {}): void {
    if (typeof id !== 'string') throw memoryErrors.invalidId(id);
    checkOptionNames(options, READING_OPTIONS);
    this.queries.add(id, analyzeQuery(query, this.schema, options));
  }

  /** Returns whether there was such a query. */
  remove(id: string): boolean {
    return this.queries.remove(id);
  }

  /** The ids of the queries that would find this document in a `SearchIndex`, in the order in which they were added. */
  match(values: object): string[] {
    if (typeof values !== 'object' || values === null) throw engineErrors.invalidDocument(values);
    const entries = Object.entries(values);
    return this.queries.match(entries.flatMap(([name, value]) => encodeField(this.schema.get(name), value) ?? []));
  }
}
