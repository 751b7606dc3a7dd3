import { randomUUID } from 'node:crypto';
import type { KeyParts } from '../../mapping/KeyCodec.js';
import { batches, type Database } from '../database/Database.js';
import type { Tables } from '../database/tables.js';

/** Some rows of one table have changed. The journal never holds their content. */
export interface Change {
  readonly source: string;
  readonly keys: readonly KeyParts[];
  /** Undefined when any may have changed, as for an insert or a delete. */
  readonly properties?: readonly string[];
}

const IDS_PER_STATEMENT = 1000;
/** Far below what any server takes in one statement. */
const CHARACTERS_PER_INSERT = 1 << 20;

export function toJournalRows(changes: readonly Change[]): Tables['search_journal'][] {
  return changes.map(({ source, keys, properties }) => ({
    id: randomUUID(),
    source,
    row_keys: JSON.stringify(keys),
    properties: properties ? JSON.stringify(properties) : null,
  }));
}

/** One statement, unless the rows hold a megabyte of keys. */
export async function appendToJournal(database: Database, rows: readonly Tables['search_journal'][]): Promise<void> {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    for (let size = 0; end < rows.length && size < CHARACTERS_PER_INSERT; end++) size += rows[end].row_keys.length;
    await database.insert('search_journal', rows.slice(start, end));
  }
}

/** The journal is a set: rows commit in any order, so no id says anything about another. */
export async function listJournal(database: Database, sources: readonly string[]): Promise<Set<string>> {
  return new Set((await database.select('search_journal', ['id'], { source: sources })).map(row => row.id));
}

/** The tables that the journal holds changes of. */
export async function journalSources(database: Database): Promise<Set<string>> {
  return new Set((await database.select('search_journal', ['source'])).map(row => row.source));
}

export async function journalLength(database: Database): Promise<number> {
  return (await database.pulse())?.journalLength ?? (await database.select('search_journal', ['id'])).length;
}

/** The changes of these rows, in batches. A batch is undefined when one of its rows is gone, as after a checkpoint. */
export async function* changeBatches(database: Database, ids: readonly string[]): AsyncGenerator<Change[] | undefined> {
  for (const some of batches(ids, IDS_PER_STATEMENT)) {
    const rows = await database.select('search_journal', ['source', 'row_keys', 'properties'], { id: some });
    yield rows.length < some.length ? undefined : rows.map(toChange);
  }
}

function toChange(row: Omit<Tables['search_journal'], 'id'>): Change {
  return {
    source: row.source,
    keys: (JSON.parse(row.row_keys) as unknown[][]).map(parts => parts.map(String)),
    properties: row.properties === null ? undefined : (JSON.parse(row.properties) as string[]),
  };
}

export async function deleteFromJournal(database: Database, ids: readonly string[]): Promise<void> {
  for (const id of batches(ids, IDS_PER_STATEMENT)) await database.delete('search_journal', { id });
}
