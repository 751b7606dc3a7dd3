import type { SearchBackend, SearchTarget } from '../../backends/SearchBackend.js';
import type { IndexField } from '../../engine/IndexSchema.js';
import type { IndexSearchOptions } from '../../engine/search.js';
import { corpusFields, corpusOptions, type Corpus, type FieldTexts } from '../../engine/words/Corpus.js';
import type { Query } from '../../query/Query.js';
import { batches } from '../../sync/database/Database.js';
import type { VisibleRows } from '../conditions/VisibleRows.js';
import type { Deadline } from '../Deadline.js';
import { readTexts } from './readTexts.js';

/** How many counts are under way at once on a back end that takes them one by one. */
const PARALLEL_COUNTS = 16;

/** The rows that one caller may see, as a corpus. Use it inside `reusingConditions`. */
export class VisibleCorpus implements Corpus {
  readonly fields: readonly IndexField[];
  readonly namedFields: readonly IndexField[];
  private readonly backend: SearchBackend;
  private readonly options: IndexSearchOptions;
  private targets: readonly SearchTarget[] = [];
  private visibleCount: number | undefined;

  private constructor(
    private readonly visible: readonly VisibleRows[],
    options: IndexSearchOptions,
    private readonly deadline: Deadline,
  ) {
    this.backend = visible[0].scope.coordinator.context.backend;
    this.options = corpusOptions(options);
    const schemas = visible.map(({ scope }) => scope.keeper.target.fields);
    ({ fields: this.fields, namedFields: this.namedFields } = corpusFields(schemas, options));
  }

  /** With `universe`, it may leave out what that query does not match, and so has fewer rows to ask the database for. */
  static async of(
    visible: readonly VisibleRows[],
    options: IndexSearchOptions,
    deadline: Deadline,
    universe?: Query,
  ): Promise<VisibleCorpus> {
    const corpus = new VisibleCorpus(visible, options, deadline);
    const whole: SearchTarget[] = [];
    for (const { scope } of visible) whole.push({ view: await deadline.view(scope) });
    const restricted: SearchTarget[] = [];
    for (const [origin, rows] of visible.entries()) {
      const all = async () => (await corpus.backend.matchingKeys(whole, universe!, corpus.options))[origin];
      restricted.push({ ...whole[origin], restriction: await rows.restriction(universe && { all }) });
    }
    corpus.targets = restricted;
    return corpus;
  }

  async size(): Promise<number> {
    return (this.visibleCount ??= (await this.count(['']))[0]);
  }

  async count(queries: readonly (string | Query)[]): Promise<number[]> {
    const { backend, targets, options } = this;
    this.deadline.checkSignal();
    if (queries.length === 0) return [];
    if (backend.countEach) return backend.countEach(targets, queries, options);
    const counts: number[] = [];
    for (const some of batches(queries, PARALLEL_COUNTS)) {
      const results = await Promise.all(some.map(query => backend.search(targets, query, { ...options, limit: 0 })));
      counts.push(...results.map(result => result.total));
    }
    return counts;
  }

  async best(query: Query, limit: number, offset = 0): Promise<FieldTexts[]> {
    this.deadline.checkSignal();
    const options = { ...this.options, limit, offset, total: false, storedFields: [] };
    const { hits, origins } = await this.backend.search(this.targets, query, options);
    const texts: Map<string, FieldTexts>[] = [];
    for (const [origin, { scope }] of this.visible.entries()) {
      const keys = hits.filter((_, i) => origins[i] === origin).map(hit => hit.key);
      texts.push(await readTexts(scope, keys));
    }
    return hits.map(({ key }, i): FieldTexts => texts[origins[i]].get(key) ?? new Map());
  }
}
