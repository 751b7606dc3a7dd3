import { checkOptionNames, errors } from '../errors.js';
import type { Query } from '../query/Query.js';
import { encodeField, type FieldValues } from '../schema/document.js';
import { memoryStorage } from '../storage/memoryStorage.js';
import type { Storage } from '../storage/Storage.js';
import { CommitLog } from './CommitLog.js';
import { engineErrors } from './errors.js';
import { IndexSchema, type IndexSchemaOptions } from './IndexSchema.js';
import { IndexWriter } from './IndexWriter.js';
import { INDEX_SEARCH_OPTIONS, search, type IndexSearchOptions, type IndexSearchResult } from './search.js';
import type { Snapshot } from './segments/Snapshot.js';

/** Options of `SearchIndex.open`. */
export interface SearchIndexOptions extends IndexSchemaOptions {
  /** Default: a new `memoryStorage()`. */
  storage?: Storage;
}

/**
 * The embedded index, without an ORM.
 *
 * ```ts
 * const index = await SearchIndex.open({ fields: { body: { type: 'text' } } });
 * index.put('1', { body: 'Lucene in Action' });
 * index.search('lucene').hits; // [{ key: '1', score, stored }]
 * ```
 */
export class SearchIndex {
  private readonly writer: IndexWriter;
  /** Commits and merges run one after another. */
  private upkeep: Promise<unknown> = Promise.resolve();
  private searched: Snapshot | undefined;
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly schema: IndexSchema,
    private readonly commits: CommitLog,
  ) {
    this.writer = new IndexWriter(schema, commits.snapshot);
  }

  /** Opens the storage's last commit, or starts an empty index. */
  static async open(options: SearchIndexOptions): Promise<SearchIndex> {
    checkOptionNames(options, ['fields', 'analyzer', 'analyzers', 'storage']);
    const schema = IndexSchema.define('SearchIndex', options);
    const { storage = memoryStorage() } = options;
    if (typeof storage?.swapHead !== 'function') {
      throw errors.invalidOption('storage', 'a storage that works without an ORM, such as memoryStorage()', storage);
    }
    return new SearchIndex(schema, await CommitLog.open(storage, schema.signatures()));
  }

  /** Inserts or replaces a document. The next search sees it. When it throws, nothing has changed. */
  put(key: string, values: object): void {
    this.checkKey(key);
    if (typeof values !== 'object' || values === null) throw engineErrors.invalidDocument(values);
    const fields: FieldValues[] = [];
    for (const name of Object.keys(values)) {
      const encoded = encodeField(this.schema.get(name), (values as Record<string, unknown>)[name]);
      if (encoded !== undefined) fields.push(encoded);
    }
    this.writer.put({ key, fields });
  }

  /** Deletes the document with this key, if there is one. */
  delete(key: string): void {
    this.checkKey(key);
    this.writer.delete(key);
  }

  search(query: string | Query, options: IndexSearchOptions = {}): IndexSearchResult {
    this.checkOpen();
    checkOptionNames(options, INDEX_SEARCH_OPTIONS);
    const snapshot = this.writer.snapshot();
    if (snapshot !== this.searched) {
      this.searched = snapshot;
      // A failed merge changes nothing, and the next commit meets the same failure and reports it.
      if (this.writer.needsMerge) this.enqueue(() => this.writer.merge()).catch(() => undefined);
    }
    return search(this.schema, snapshot, query, options);
  }

  /** Makes every change so far durable. */
  async commit(): Promise<void> {
    this.checkOpen();
    await this.commitAfter(() => this.writer.merge());
  }

  /** Merges the index into one segment without deleted documents, and commits. */
  async optimize(): Promise<void> {
    this.checkOpen();
    await this.commitAfter(() => this.writer.optimize());
  }

  /** Commits what is not yet durable. If that fails, the index stays open. */
  close(): Promise<void> {
    return (this.closing ??= this.commitAfter(() => Promise.resolve()).catch((error: unknown) => {
      this.closing = undefined;
      throw error;
    }));
  }

  private commitAfter(merge: () => Promise<void>): Promise<void> {
    return this.enqueue(async () => {
      await merge();
      await this.commits.commit(this.writer.snapshot());
    });
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    const result = this.upkeep.then(task);
    this.upkeep = result.catch(() => undefined);
    return result;
  }

  private checkKey(key: string): void {
    this.checkOpen();
    if (typeof key !== 'string') throw engineErrors.invalidKey(key);
  }

  private checkOpen(): void {
    if (this.closing) throw errors.closed('The index');
  }
}
