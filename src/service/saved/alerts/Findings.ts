import { randomUUID } from 'node:crypto';
import { batches, type Database } from '../../../sync/database/Database.js';
import type { AlertRow, MatchRow, SavedRow } from '../../../sync/database/tables.js';
import { matchRow, ROWS_PER_STATEMENT } from '../SavedStore.js';
import type { Summary } from './WatchedSearches.js';

type Status = Partial<Pick<SavedRow, 'state' | 'basis' | 'problem'>>;

/** What one pass over the journal has found, until it is written in one transaction. */
export class Findings {
  private readonly matches = new Map<string, MatchRow>();
  private readonly alerts: AlertRow[] = [];
  private readonly ended: string[] = [];
  private readonly statuses = new Map<Summary, Status>();
  private readonly involved = new Set<Summary>();
  private readonly now = Date.now();

  get isEmpty(): boolean {
    return this.matches.size + this.ended.length + this.statuses.size === 0;
  }

  /** A row matches, with nobody to be told. */
  remember(search: Summary, key: string): void {
    const row = matchRow(search, key);
    this.matches.set(row.id, row);
    this.involved.add(search);
  }

  /** A row has come to match. */
  alert(search: Summary, key: string): void {
    if (this.matches.has(matchRow(search, key).id)) return;
    this.remember(search, key);
    const untried = { attempts: 0, due: this.now, owner: '', heartbeat: 0 };
    this.alerts.push({ id: randomUUID(), saved_id: search.id, revision: search.revision, row_key: key, ...untried });
  }

  /** A row has stopped matching. */
  forget(matchId: string): void {
    this.ended.push(matchId);
  }

  setStatus(search: Summary, status: Status): void {
    this.statuses.set(search, status);
  }

  async write(transaction: Database): Promise<void> {
    for (const [{ id, revision }, status] of this.statuses) {
      await transaction.update('search_saved', status, { id, revision });
    }
    // Some may have been removed or replaced during the pass.
    const live = new Set<string>();
    for (const some of batches([...this.involved], ROWS_PER_STATEMENT)) {
      const rows = await transaction.select('search_saved', ['revision'], { id: some.map(search => search.id) });
      for (const { revision } of rows) live.add(revision);
    }
    const ofLive = <Row extends { revision: string }>(rows: Iterable<Row>) =>
      batches(
        [...rows].filter(row => live.has(row.revision)),
        ROWS_PER_STATEMENT,
      );
    for (const id of batches(this.ended, ROWS_PER_STATEMENT)) await transaction.delete('search_match', { id });
    for (const rows of ofLive(this.alerts)) await transaction.insert('search_alert', rows);
    for (const rows of ofLive(this.matches.values())) await transaction.insert('search_match', rows);
  }
}
