import type { SearchBackend } from '../../backends/SearchBackend.js';
import type { BlobStore } from '../../storage/Storage.js';
import type { Database } from '../database/Database.js';
import type { IndexerHost } from '../indexing/Indexer.js';
import type { OwnRows } from '../journal/OwnRows.js';
import type { Registry } from '../registry/Registry.js';

/** What all the indexes of one ORM instance share. */
export interface SyncContext extends IndexerHost {
  readonly database: Database;
  readonly ownRows: OwnRows;
  readonly registry: Registry;
  readonly backend: SearchBackend;
  /** The storage, as a connection or a transaction sees it. */
  blobs(database: Database): BlobStore;
  /** Tells of something that went as designed, but that an operator should know. */
  warn(message: string): void;
}
