import type { Analyzer } from '../../analysis/Analyzer.js';
import { checkQuery } from '../../query/checkQuery.js';
import { checkQueryOptions, type QueryOptions } from '../../query/options.js';
import { readQuery } from '../../query/parseQuery.js';
import type { Query } from '../../query/Query.js';
import { isFrozenTree } from '../../query/tree.js';
import { defineField, type FieldType } from '../../schema/field.js';
import { IndexSchema, type IndexField } from '../IndexSchema.js';
import { analyzeQuery } from '../planning/analyzeQuery.js';
import type { TermLevelQuery } from '../planning/TermLevelQuery.js';
import { memoryErrors } from './errors.js';
import { namedFields } from './namedFields.js';

/** A text field's analyzer, or any other field's type. */
export type FieldKind = Analyzer | Exclude<FieldType, 'text'>;

const OWNER = 'MemoryIndex';

/** What all layouts may keep, in characters of queries. Each query or layout also counts as `ENTRY_COST` of them. */
const CACHE_BUDGET = 1_000_000;
const ENTRY_COST = 100;

const holders = new Set<Layout>();
let spent = 0;

/**
 * The fields of a document, in the order in which they were added. Documents with the same fields share one layout,
 * and with it the queries that have been analyzed for those fields.
 */
export class Layout {
  static readonly EMPTY = new Layout(undefined, undefined);

  private readonly longer = new Map<string, Map<FieldKind, Layout>>();
  /** By the JSON of their options, and then by the query. */
  private readonly queries = new Map<string, Map<string | Query, TermLevelQuery>>();

  private constructor(
    private readonly shorter: Layout | undefined,
    private readonly last: IndexField | undefined,
  ) {}

  get fields(): IndexField[] {
    const fields: IndexField[] = [];
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let layout: Layout = this; layout.last; layout = layout.shorter!) fields.push(layout.last);
    return fields.reverse();
  }

  field(name: string): IndexField | undefined {
    return this.last?.name === name ? this.last : this.fields.find(field => field.name === name);
  }

  /** The layout that also has this field. */
  with(name: string, kind: FieldKind): Layout {
    const known = this.longer.get(name)?.get(kind);
    if (known) return known;
    if (typeof name !== 'string') throw memoryErrors.invalidName(name);
    const present = this.field(name);
    if (present && (present.analyzer ?? present.type) !== kind) throw memoryErrors.redefined(name);
    if (present) return this;

    const field: IndexField =
      typeof kind === 'string'
        ? defineField(OWNER, name, { type: kind })
        : { ...defineField(OWNER, name, {}), analyzer: kind, searchAnalyzer: kind.forQueries };
    const layout = new Layout(this, field);
    // An analyzer may be made for one document alone, and it is far larger than a query.
    this.spend(name.length + (typeof kind === 'string' ? 0 : ENTRY_COST * 20));
    this.longer.set(name, (this.longer.get(name) ?? new Map<FieldKind, Layout>()).set(kind, layout));
    return layout;
  }

  analyzed(query: string | Query, options: QueryOptions | undefined): TermLevelQuery {
    const optionsKey = options === undefined ? '' : JSON.stringify(options);
    const known = this.queries.get(optionsKey)?.get(query);
    if (known) return known;
    const analyzed = this.analyze(query, options ?? {});
    // A tree that `q` did not build may be changed before its next use.
    if (typeof query !== 'string' && !isFrozenTree(query)) return analyzed;
    this.spend(optionsKey.length + (typeof query === 'string' ? query : JSON.stringify(query)).length);
    const cached = this.queries.get(optionsKey) ?? new Map<string | Query, TermLevelQuery>();
    this.queries.set(optionsKey, cached.set(query, analyzed));
    return analyzed;
  }

  /** A field that the query names and the document lacks is defined as an empty one. */
  private analyze(query: string | Query, options: QueryOptions): TermLevelQuery {
    checkQueryOptions(options);
    if (typeof query !== 'string') checkQuery(query);
    const { syntax, searchFields, allowedFields } = options;
    const named = namedFields(typeof query === 'string' ? readQuery(query, { syntax, allowedFields }) : query);
    for (const name of [...(searchFields ?? []), ...(allowedFields ?? [])]) {
      if (!named.has(name)) named.set(name, 'keyword');
    }
    const { fields } = this;
    const textFields = fields.filter(field => field.type === 'text').map(field => field.name);
    for (const { name } of fields) named.delete(name);
    for (const [name, type] of named) fields.push({ name, type, index: true, store: false, boost: 1, sortable: false });
    return analyzeQuery(query, new IndexSchema(OWNER, fields), {
      ...options,
      searchFields: searchFields ?? textFields,
    });
  }

  /** When the budget is used up, every cache starts afresh. */
  private spend(characters: number): void {
    if (spent + characters > CACHE_BUDGET) {
      for (const layout of holders) {
        layout.longer.clear();
        layout.queries.clear();
      }
      holders.clear();
      spent = 0;
    }
    spent += characters + ENTRY_COST;
    holders.add(this);
  }
}
