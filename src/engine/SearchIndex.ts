import { checkOptionNames, checkWholeNumber, errors, hasCode } from '../errors.js';
import type { Query } from '../query/Query.js';
import { encodeField, type FieldValues } from '../schema/document.js';
import { memoryStorage } from '../storage/memoryStorage.js';
import type { Storage } from '../storage/Storage.js';
import { checkIndex, type IndexReport } from './checking/checkIndex.js';
import { isFileSource } from './codec/FileSource.js';
import type { Source } from './collecting/Matches.js';
import { CommitLog } from './CommitLog.js';
import { engineErrors } from './errors.js';
import { IndexSchema, type IndexSchemaOptions } from './IndexSchema.js';
import { IndexWriter } from './IndexWriter.js';
import { Slice } from './merging/slices.js';
import {
  INDEX_SEARCH_OPTIONS,
  search,
  searchJointly,
  type IndexHit,
  type IndexSearchOptions,
  type IndexSearchResult,
} from './search.js';
import { closeSource } from './segments/commits.js';
import type { Segment } from './segments/Segment.js';
import type { Snapshot } from './segments/Snapshot.js';
import { TextSearch } from './TextSearch.js';
import { AsyncSearcher } from './threads/AsyncSearcher.js';

/** Options of `SearchIndex.open`. */
export interface SearchIndexOptions extends IndexSchemaOptions {
  /** Default: a new `memoryStorage()`. */
  storage?: Storage;
  /** The bytes of changes that are buffered before they become a segment. Default: 64 MB. */
  bufferSize?: number;
  /** The most threads that `searchAsync` uses. Default: one for each core, up to 4. */
  threads?: number;
}

/** The result of `SearchIndex.searchAll`. */
export interface MultiIndexResult extends IndexSearchResult {
  hits: (IndexHit & { /** The position of the hit's index in the list. */ index: number })[];
}

const OPEN_OPTIONS = ['fields', 'analyzer', 'analyzers', 'storage', 'bufferSize', 'threads'];
const MAX_BUFFER_SIZE = 1 << 30;
const MAX_THREADS = 256;

type Entry = readonly [key: string, values: object];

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
  private asyncSearcher: AsyncSearcher | undefined;
  private searched: Snapshot | undefined;
  /** Segments in files that are no longer part of the index. */
  private readonly dropped: Segment[] = [];
  private changes = 0;
  private committedChanges = 0;
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly schema: IndexSchema,
    private readonly storage: Storage,
    private readonly commits: CommitLog,
    private readonly options: SearchIndexOptions,
  ) {
    const { bufferSize } = options;
    const onDrop = (segment: Segment) => isFileSource(segment.source) && this.dropped.push(segment);
    this.writer = new IndexWriter(schema, commits.snapshot, { files: storage.blobs.files, bufferSize, onDrop });
  }

  /** Opens the storage's last commit, or starts an empty index. */
  static async open(options: SearchIndexOptions): Promise<SearchIndex> {
    checkOptionNames(options, OPEN_OPTIONS);
    const schema = IndexSchema.define('SearchIndex', options);
    if (options.bufferSize !== undefined) checkWholeNumber('bufferSize', options.bufferSize, 1, MAX_BUFFER_SIZE);
    if (options.threads !== undefined) checkWholeNumber('threads', options.threads, 1, MAX_THREADS);
    const storage = forkOf(options.storage === undefined ? memoryStorage() : options.storage);
    try {
      return new SearchIndex(schema, storage, await CommitLog.open(storage, schema.signatures()), options);
    } catch (error) {
      storage.close();
      throw error;
    }
  }

  /** Verifies every byte and structure of a storage's last commit, even one that is too damaged to open. */
  static async check(storage: Storage): Promise<IndexReport> {
    return checkFork(storage, false);
  }

  /** Searches several indexes as one: with the same fields, the scores are those that a single index would give. */
  static searchAll(
    indexes: readonly SearchIndex[],
    query: string | Query,
    options: IndexSearchOptions = {},
  ): MultiIndexResult {
    const list: unknown = indexes;
    if (!Array.isArray(list) || list.length === 0 || !list.every(index => index instanceof SearchIndex)) {
      throw engineErrors.invalidIndexes(indexes);
    }
    checkOptionNames(options, INDEX_SEARCH_OPTIONS);
    const sources = indexes.flatMap(index => index.sources());
    const text = new TextSearch(sources, query, options);
    const { origins, ...result } = text.finish(searchJointly(sources, text.query, text.options), sources);
    return { ...result, hits: result.hits.map((hit, i) => ({ ...hit, index: origins[i] })) };
  }

  /**
   * The fields that were first indexed under another version of Unicode, of a stemmer or of a stop list. The few words
   * that the two versions treat differently may be missed, until the index is built anew in an empty storage.
   */
  get outdatedFields(): string[] {
    return [...this.commits.outdatedFields];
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
    this.changes++;
  }

  /** Puts many documents, and leaves the event loop free meanwhile. It stops at the first that `put` refuses. */
  async putAll(entries: Iterable<Entry> | AsyncIterable<Entry>): Promise<void> {
    this.checkOpen();
    const slice = new Slice();
    const put = (entry: Entry) => {
      if (!Array.isArray(entry)) throw engineErrors.invalidEntries(entry);
      this.put(entry[0], entry[1]);
      return this.writer.isFull ? this.writer.flush() : slice.isOver ? slice.next() : undefined;
    };
    const source = Object(entries) as typeof entries;
    if (Symbol.asyncIterator in source) {
      for await (const entry of source) await put(entry);
    } else if (Symbol.iterator in source) {
      for (const entry of source) {
        const pause = put(entry);
        if (pause) await pause;
      }
    } else {
      throw engineErrors.invalidEntries(entries);
    }
    // The next search would otherwise do it at once.
    await this.writer.flush();
  }

  /** Deletes the document with this key, if there is one. */
  delete(key: string): void {
    this.checkKey(key);
    this.writer.delete(key);
    this.changes++;
  }

  /** Finds documents by relevance, among every change so far. */
  search(query: string | Query, options: IndexSearchOptions = {}): IndexSearchResult {
    checkOptionNames(options, INDEX_SEARCH_OPTIONS);
    const sources = this.sources();
    const text = new TextSearch(sources, query, options);
    return text.finish(search(this.schema, sources[0].segments, text.query, text.options), sources);
  }

  /** Gives what `search` gives. A heavy search runs on other threads, and leaves the event loop free. */
  async searchAsync(query: string | Query, options: IndexSearchOptions = {}): Promise<IndexSearchResult> {
    this.checkOpen();
    checkOptionNames(options, INDEX_SEARCH_OPTIONS);
    const cacheSize = this.storage.blobs.files?.cache.capacity ?? 0;
    const searcher = (this.asyncSearcher ??= new AsyncSearcher(
      this.schema,
      this.options,
      cacheSize,
      this.options.threads,
    ));
    if (this.writer.hasChanges) await this.writer.flush();
    const text = new TextSearch(this.sources(), query, options);
    const result = await searcher.search(() => this.snapshot(), text.query, text.options);
    return options.highlight ? text.finish(result, this.sources()) : result;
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

  /** Verifies every byte and structure of the last commit, as the storage holds it now. */
  async check(): Promise<IndexReport> {
    this.checkOpen();
    return checkFork(this.storage, this.commits.snapshot === undefined);
  }

  /** Commits what is not yet durable. If the storage fails, the index stays open for another try. */
  close(): Promise<void> {
    return (this.closing ??= this.enqueue(async () => {
      try {
        // One that was only searched writes nothing, whatever it has merged: another process may be the writer.
        if (this.changes > this.committedChanges) await this.save();
      } catch (error) {
        if (hasCode(error, 'COMMIT_CONFLICT', 'CORRUPT_INDEX')) this.release();
        else this.closing = undefined;
        throw error;
      }
      this.release();
    }));
  }

  private sources(): Source[] {
    return [{ schema: this.schema, segments: this.snapshot() }];
  }

  private snapshot(): Snapshot {
    this.checkOpen();
    const snapshot = this.writer.snapshot();
    if (snapshot !== this.searched) {
      this.searched = snapshot;
      // A failed merge changes nothing, and the next commit meets the same failure and reports it.
      if (this.writer.needsMerge) this.enqueue(() => this.writer.merge()).catch(() => undefined);
    }
    return snapshot;
  }

  private commitAfter(merge: () => Promise<void>): Promise<void> {
    return this.enqueue(async () => {
      await merge();
      await this.save();
    });
  }

  private async save(): Promise<void> {
    const { changes } = this;
    await this.commits.commit(await this.writer.flush());
    this.committedChanges = changes;
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    const result = this.upkeep.then(task).finally(() => {
      // No merge or commit runs now, and a search on another thread holds its files open by itself.
      if (!this.writer.isFlushing) for (const { source } of this.dropped.splice(0)) closeSource(source);
    });
    this.upkeep = result.catch(() => undefined);
    return result;
  }

  private release(): void {
    this.writer.reset([]);
    this.asyncSearcher?.close();
    this.storage.close();
  }

  private checkKey(key: string): void {
    this.checkOpen();
    if (typeof key !== 'string') throw engineErrors.invalidKey(key);
  }

  private checkOpen(): void {
    if (this.closing) throw errors.closed('The index');
  }
}

function checkFork(storage: Storage, mayBeNew: boolean): Promise<IndexReport> {
  const fork = forkOf(storage);
  return checkIndex(fork, mayBeNew).finally(() => fork.close());
}

function forkOf(storage: Storage): Storage {
  if (typeof storage?.fork === 'function') return storage.fork();
  throw errors.invalidOption('storage', 'a storage that works without an ORM, such as fileStorage(folder)', storage);
}
