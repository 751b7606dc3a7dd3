import { hasCode } from '../../errors.js';
import { batches, type Database } from '../../sync/database/Database.js';
import type { MatchRow, SavedRow } from '../../sync/database/tables.js';
import { digest } from './digest.js';

export const ROWS_PER_STATEMENT = 500;

const COLUMNS = [
  'id',
  'revision',
  'owner_id',
  'owner',
  'name',
  'entity',
  'schema_name',
  'definition',
  'state',
  'basis',
  'problem',
  'saved_at',
] as const;

/** The table of saved searches, as one connection or transaction sees it. */
export class SavedStore {
  constructor(private readonly database: Database) {}

  find(where: { id: string | readonly string[] } | { owner_id: string }): Promise<SavedRow[]> {
    return this.database.select('search_saved', COLUMNS, where);
  }

  /** Stores a search with the keys that match it now, in the place of its namesake. */
  async put(row: SavedRow, keys: readonly string[]): Promise<void> {
    const write = () =>
      this.atomically(async database => {
        await erase(database, row.id);
        await database.insert('search_saved', [row]);
        for (const some of batches(keys, ROWS_PER_STATEMENT)) {
          await database.insert(
            'search_match',
            some.map(key => matchRow(row, key)),
          );
        }
      });
    // Of two that save one name at the same moment, one meets the other's row.
    await write().catch((error: unknown) => {
      if (this.database.context !== undefined || hasCode(error, 'MISSING_TABLES')) throw error;
      return write();
    });
  }

  delete(id: string): Promise<void> {
    return this.atomically(database => erase(database, id));
  }

  private atomically(work: (database: Database) => Promise<void>): Promise<void> {
    return this.database.context === undefined ? this.database.transaction(work) : work(this.database);
  }
}

export function matchRow(search: Pick<SavedRow, 'revision' | 'entity' | 'schema_name'>, key: string): MatchRow {
  return { id: digest(search.revision, key), revision: search.revision, row_id: rowIdOf(search, key), row_key: key };
}

export function rowIdOf(
  { entity, schema_name: schema }: Pick<SavedRow, 'entity' | 'schema_name'>,
  key: string,
): string {
  return digest(entity, schema, key);
}

async function erase(database: Database, id: string): Promise<void> {
  // For a row that is not there InnoDB locks the gap, and two that then insert into one gap deadlock.
  if (database.dialect === 'mysql' && (await database.select('search_saved', ['id'], { id })).length === 0) return;
  // A write comes first: it holds the row, and on SQLite the transaction never has to upgrade a read.
  await database.update('search_saved', { state: 'silent' }, { id });
  const [old] = await database.select('search_saved', ['revision'], { id });
  if (!old) return;
  await database.delete('search_saved', { id });
  await database.delete('search_match', { revision: old.revision });
}
