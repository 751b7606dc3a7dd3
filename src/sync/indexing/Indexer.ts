import { setImmediate } from 'node:timers/promises';
import type { EntityManager } from '@mikro-orm/core';
import type { IndexEditor, IndexView } from '../../backends/SearchBackend.js';
import type { SearchError } from '../../errors.js';
import { matters } from '../../mapping/dependencies.js';
import { mappingErrors } from '../../mapping/errors.js';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { linkTo } from '../../mapping/sources.js';
import { batches, type Database } from '../database/Database.js';
import { changeBatches, type Change } from '../journal/journal.js';
import type { IndexTarget } from './IndexTarget.js';
import { failedDocument } from './notes.js';
import { RowReader } from './RowReader.js';

export interface IndexerHost {
  readonly em: EntityManager;
  /** Aborts when the ORM closes. */
  readonly closing: AbortSignal;
  report(error: SearchError): void;
}

/** The ORM hydrates a query's rows in one go, and the event loop waits for that. */
const ROWS_PER_TURN = 200;

type Writer = Pick<IndexEditor, 'write'>;

/** Brings an editor into line with the rows that one connection or transaction sees. */
export class Indexer {
  private readonly rows: RowReader;

  constructor(
    private readonly target: IndexTarget,
    private readonly database: Database,
    private readonly host: IndexerHost,
  ) {
    this.rows = new RowReader(target, host.em, database);
  }

  /** Indexes every row. `afterBatch` gets the number of rows read so far, and may throw to stop. */
  async scan(editor: Writer, afterBatch?: (count: number) => void): Promise<void> {
    let count = 0;
    for await (const keys of this.rows.keys()) {
      await this.redo(editor, keys);
      afterBatch?.((count += keys.length));
    }
  }

  /**
   * Applies journal rows to an editor whose documents are those of `view`. Returns false, with some of them perhaps
   * applied, when a checkpoint has deleted one meanwhile.
   */
  async replay(editor: Writer, view: IndexView, ids: readonly string[]): Promise<boolean> {
    const keys = new Set<string>();
    for await (const changes of changeBatches(this.database, ids)) {
      if (changes === undefined) return false;
      await this.addAffectedKeys(keys, view, changes);
    }
    await this.redo(editor, [...keys]);
    return true;
  }

  /** Like `replay`, for changes that are known already. */
  async apply(editor: Writer, view: IndexView, changes: readonly Change[]): Promise<void> {
    const keys = new Set<string>();
    await this.addAffectedKeys(keys, view, changes);
    await this.redo(editor, [...keys]);
  }

  /** Reads these rows again, and replaces or deletes their documents. */
  private async redo(editor: Writer, keys: readonly string[]): Promise<void> {
    const { meta, keys: codec } = this.target.mapping;
    for (const some of batches(keys, ROWS_PER_TURN)) {
      this.host.closing.throwIfAborted();
      const { documents, absent, failures } = await this.rows.read(some);
      for (const { document, error } of await editor.write(documents, absent)) {
        await editor.write([failedDocument(document, error)], []);
        failures.push({ key: document.key, error });
      }
      for (const { key, error } of failures) {
        this.host.report(mappingErrors.rowFailed(meta.className, codec.primaryKeyOf(key), error));
      }
      // A driver without I/O, as SQLite's is, would otherwise hold the event loop for the whole run.
      if (some.length === ROWS_PER_TURN) await setImmediate();
    }
  }

  /** A changed row affects its own document, those that name it, and those that reach it now. */
  private async addAffectedKeys(into: Set<string>, view: IndexView, changes: readonly Change[]): Promise<void> {
    for (const [source, dependency] of this.target.dependencies) {
      const codec = KeyCodec.of(dependency.meta, this.target.mapping.platform);
      const relevant = changes.filter(change => change.source === source && matters(dependency, change.properties));
      const keys = [...new Set(relevant.flatMap(change => change.keys.flatMap(parts => codec.keyOf(parts) ?? [])))];
      if (keys.length === 0) continue;
      const affected = [await view.keysLinkedTo(keys.map(key => linkTo(source, key)))];
      if (source === this.target.source) affected.push(keys);
      for (const path of dependency.paths) affected.push(await this.rows.keysReaching(path, keys));
      for (const list of affected) for (const key of list) into.add(key);
    }
  }
}
