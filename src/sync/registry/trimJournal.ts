import type { Database } from '../database/Database.js';
import { deleteFromJournal } from '../journal/journal.js';
import { readCovered } from './coverage.js';

/**
 * Deletes the journal rows that every live index covers. An index that has held rows back for `expireAfter`
 * milliseconds with no sign of life is unregistered; one that is merely idle holds nothing back and never expires.
 * The caller holds the state row.
 */
export async function trimJournal(database: Database, expireAfter: number): Promise<void> {
  const rows = await database.select('search_journal', ['id', 'source']);
  if (rows.length === 0) return;
  const indexes = await database.select('search_index', ['id', 'sources', 'covered', 'lagging_since']);
  const idsBySource = new Map<string, string[]>();
  for (const { id, source } of rows) if (!idsBySource.get(source)?.push(id)) idsBySource.set(source, [id]);

  const now = Date.now();
  const needed = new Set<string>();
  for (const { id, sources, covered, lagging_since: since } of indexes) {
    const has = await readCovered(database, covered);
    const lacks = (JSON.parse(sources) as string[])
      .flatMap(source => idsBySource.get(source) ?? [])
      .filter(row => !has.has(row));
    if (lacks.length === 0) continue;
    if (since !== null && now - Number(since) > expireAfter) {
      await database.delete('search_index', { id });
      continue;
    }
    if (since === null) await database.update('search_index', { lagging_since: now }, { id });
    for (const row of lacks) needed.add(row);
  }
  await deleteFromJournal(
    database,
    rows.map(row => row.id).filter(id => !needed.has(id)),
  );
}
