import { errors, hasCode } from '../../errors.js';
import type { Query } from '../../query/Query.js';
import { encodeCursor } from '../collecting/cursors.js';
import { BY_RELEVANCE, comparePositions } from '../collecting/order.js';
import type { IndexSchemaOptions } from '../IndexSchema.js';
import { checkPaging, type IndexSearchOptions, type IndexSearchResult } from '../search.js';
import type { Snapshot } from '../segments/Snapshot.js';
import type { SearchRequest } from './messages.js';
import { SearchThread } from './SearchThread.js';
import { shareSnapshot } from './shareSnapshot.js';

/** With only these, the slices' results add up to the whole. With any other, one thread does the whole search. */
const SLICEABLE = new Set<string>([
  'limit',
  'offset',
  'total',
  'within',
  'storedFields',
  'syntax',
  'operator',
  'minimumShouldMatch',
  'searchFields',
  'allowedFields',
  'fuzzy',
  'prefix',
  'timeout',
  'signal',
  'k1',
  'b',
] satisfies (keyof IndexSearchOptions)[]);

/** Runs the searches of one index on other threads. */
export class ThreadPool {
  private readonly threads: SearchThread[];

  constructor(
    private readonly owner: string,
    schema: IndexSchemaOptions,
    size: number,
    cacheSize: number,
  ) {
    const settings = { owner, schema, cacheSize: cacheSize / size, slices: size };
    this.threads = Array.from({ length: size }, (_, slice) => new SearchThread({ ...settings, slice }));
  }

  /** Rejects with a SearchError when the search fails, and with any other when threads cannot do it. */
  async search(snapshot: Snapshot, query: string | Query, options: IndexSearchOptions): Promise<IndexSearchResult> {
    const { signal, timeout, ...plain } = options;
    const { limit, offset, withTotal } = checkPaging(options);
    const sliced = Object.entries(options).every(([name, value]) => value === undefined || SLICEABLE.has(name));
    const cancelled = signal && new Uint8Array(new SharedArrayBuffer(1));
    const cancel = () => Atomics.store(cancelled!, 0, 1);
    signal?.addEventListener('abort', cancel);
    const shared = shareSnapshot(snapshot);
    const request: SearchRequest = {
      segments: shared.segments,
      query,
      options: sliced && limit > 0 ? { ...plain, offset: 0, limit: offset + limit } : plain,
      sliced,
      deadline: timeout === undefined ? undefined : Date.now() + timeout,
      cancelled,
    };
    const threads = sliced ? this.threads : [this.threads.reduce((a, b) => (b.load < a.load ? b : a))];
    // All must end before the files are let go.
    const outcomes = await Promise.allSettled(threads.map(thread => thread.run(request)));
    shared.release();
    signal?.removeEventListener('abort', cancel);

    const results = outcomes.map(outcome => {
      if (outcome.status === 'fulfilled') return outcome.value;
      throw hasCode(outcome.reason, 'ABORTED') ? errors.aborted(signal?.reason) : (outcome.reason as Error);
    });
    if (!sliced) return results[0];
    const ranked = results
      .flatMap(({ hits }) => hits.map(hit => ({ hit, values: [hit.score], key: hit.key, origin: 0 })))
      .sort((a, b) => comparePositions(BY_RELEVANCE, a, b));
    const page = ranked.slice(offset, offset + limit);
    const goesOn = ranked.length > offset + limit || results.some(({ cursor }) => cursor !== undefined);
    const context = { owners: [this.owner], query, order: BY_RELEVANCE };
    return {
      total: withTotal ? results.reduce((sum, { total }) => sum + total, 0) : Math.min(ranked.length, offset + limit),
      hits: page.map(({ hit }) => hit),
      facets: {},
      facetStats: {},
      cursor: goesOn ? encodeCursor(context, page[limit - 1]) : undefined,
      timedOut: results.some(({ timedOut }) => timedOut),
    };
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }
}
