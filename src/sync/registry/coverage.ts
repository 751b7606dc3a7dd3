import { randomId } from '../../storage/blobNames.js';
import { batches, type Database } from '../database/Database.js';

/*
 * The journal rows that an index covers, as its column `covered` holds them: a JSON list of their ids. A bulk update
 * under triggers makes a list that no statement could carry, so a long one is cut into rows of `search_blob`, and the
 * column holds `{ parts }`, the ids of those.
 */
type Column = string[] | { parts: string[] };

const PART_NAME = 'covered';
/** Under 512 KB, as a blob's chunk is. */
const IDS_PER_PART = 12_000;

/** Returns the column's value. Store that in the same transaction. */
export async function writeCovered(transaction: Database, ids: ReadonlySet<string>): Promise<string> {
  if (ids.size <= IDS_PER_PART) return JSON.stringify([...ids]);
  const parts: string[] = [];
  for (const some of batches([...ids], IDS_PER_PART)) {
    const part = { id: `${PART_NAME}-${randomId()}`, name: PART_NAME, chunk: parts.length };
    await transaction.insert('search_blob', [{ ...part, data: Buffer.from(JSON.stringify(some)) }]);
    parts.push(part.id);
  }
  return JSON.stringify({ parts });
}

/** A part that is gone or damaged is left out: its journal rows are then applied again, which is harmless. */
export async function readCovered(database: Database, column: string): Promise<Set<string>> {
  const value = JSON.parse(column) as Column;
  if (Array.isArray(value)) return new Set(value);
  const ids = new Set<string>();
  for (const part of value.parts) {
    const [row] = await database.select('search_blob', ['data'], { id: part });
    for (const id of row ? idsIn(row.data) : []) ids.add(id);
  }
  return ids;
}

/** Deletes the parts that no index names. The caller holds the state row. */
export async function collectCovered(database: Database): Promise<void> {
  // Listed first: a part is committed with the column that names it.
  const parts = new Set((await database.select('search_blob', ['id'], { name: PART_NAME })).map(row => row.id));
  if (parts.size === 0) return;
  for (const { covered } of await database.select('search_index', ['covered'])) {
    const value = JSON.parse(covered) as Column;
    if (!Array.isArray(value)) for (const part of value.parts) parts.delete(part);
  }
  for (const id of batches([...parts], 100)) await database.delete('search_blob', { id });
}

function idsIn(data: Uint8Array): string[] {
  try {
    return JSON.parse(Buffer.from(data).toString()) as string[];
  } catch {
    return [];
  }
}
