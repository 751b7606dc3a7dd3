import { availableParallelism } from 'node:os';
import { SearchError } from '../../errors.js';
import type { Query } from '../../query/Query.js';
import { IndexSchema, type IndexSchemaOptions } from '../IndexSchema.js';
import { search, type IndexSearchOptions, type IndexSearchResult } from '../search.js';
import type { Snapshot } from '../segments/Snapshot.js';
import { ThreadPool } from './ThreadPool.js';

/** No search of fewer documents repays the start of a thread. */
const MIN_DOCUMENTS = 20_000;
/** A search that ends within this long on the main thread would be no quicker on others. */
const TRIAL_MS = 1;
const MAX_DEFAULT_THREADS = 4;

/** Decides for each search whether threads pay. The answer is the same either way. */
export class AsyncSearcher {
  /** Undefined when threads cannot search this index. */
  private pool: ThreadPool | undefined;

  constructor(
    private readonly schema: IndexSchema,
    options: IndexSchemaOptions,
    cacheSize: number,
    threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS),
  ) {
    const copy = copyForThreads(schema, options);
    this.pool = copy && new ThreadPool(schema.owner, copy, threads, cacheSize);
  }

  /** `snapshot` gives the index as it is now. */
  async search(snapshot: () => Snapshot, query: string | Query, options: IndexSearchOptions) {
    const { schema, pool } = this;
    const segments = snapshot();
    const { timeout = Infinity } = options;
    const isLarge = segments.reduce((sum, { reader }) => sum + reader.size, 0) >= MIN_DOCUMENTS;
    const hasTime = typeof timeout === 'number' && timeout > TRIAL_MS;
    // An explanation would lose its methods on the way back.
    if (!pool || !isLarge || !hasTime || options.explain) return search(schema, segments, query, options);
    const trial = search(schema, segments, query, { ...options, timeout: TRIAL_MS });
    if (!trial.timedOut) return trial;
    return pool.search(segments, query, options).catch((error: unknown): IndexSearchResult => {
      if (error instanceof SearchError) throw error;
      // A bundler may have left the worker's script out, or the process may not start threads.
      if ((error as Error).name !== 'DataCloneError') this.close();
      return search(schema, snapshot(), query, options);
    });
  }

  close(): void {
    this.pool?.close();
    this.pool = undefined;
  }
}

/** Functions cannot cross to another thread, so only options that give the same schema without them will do. */
function copyForThreads(schema: IndexSchema, { fields, analyzer, analyzers }: IndexSchemaOptions) {
  const describe = (of: IndexSchema) =>
    JSON.stringify([of.signatures(), of.fields.map(field => [field.boost, field.searchAnalyzer?.signature])]);
  try {
    const copy = JSON.parse(JSON.stringify({ fields, analyzer, analyzers })) as IndexSchemaOptions;
    return describe(IndexSchema.define(schema.owner, copy)) === describe(schema) ? copy : undefined;
  } catch {
    return undefined;
  }
}
