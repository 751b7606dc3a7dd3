import type { IndexView, SavedIndex, SearchBackend } from '../../backends/SearchBackend.js';
import type { BlobStore } from '../../storage/Storage.js';
import type { Database } from '../database/Database.js';
import type { IndexerHost } from '../indexing/Indexer.js';
import type { Published, Registry } from '../registry/Registry.js';

/** What all the indexes of one ORM instance share. */
export interface SyncContext extends IndexerHost {
  readonly database: Database;
  readonly registry: Registry;
  readonly backend: SearchBackend;
  /** The storage, as a connection or a transaction sees it. */
  blobs(database: Database): BlobStore;
  /** Tells of something that went as designed, but that an operator should know. */
  warn(message: string): void;
}

/** A published checkpoint, opened. */
export interface Checkpoint extends Published {
  readonly saved: SavedIndex;
  readonly covered: ReadonlySet<string>;
}

/** A view, and the journal rows that it includes. */
export interface Replayed {
  readonly view: IndexView;
  readonly applied: ReadonlySet<string>;
}

/** A checkpoint with more of the journal applied to it. */
export interface IndexState extends Replayed {
  readonly checkpoint: Checkpoint;
}

export function stateOf(checkpoint: Checkpoint): IndexState {
  return { checkpoint, view: checkpoint.saved.view, applied: checkpoint.covered };
}

/**
 * Whether a state holds only what a journal with these rows holds. A row can leave the journal by a checkpoint that
 * covers it; any other that is gone was rolled back, or is newer than the reader's snapshot.
 */
export function isWithin(state: Replayed, covered: ReadonlySet<string>, journal: ReadonlySet<string>): boolean {
  for (const id of state.applied) if (!journal.has(id) && !covered.has(id)) return false;
  return true;
}

export function unapplied(state: Replayed, journal: ReadonlySet<string>): string[] {
  return [...journal].filter(id => !state.applied.has(id));
}
