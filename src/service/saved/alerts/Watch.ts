import { setImmediate } from 'node:timers/promises';
import { batches } from '../../../sync/database/Database.js';
import { failureOf } from '../../../sync/indexing/notes.js';
import { ROWS_PER_BATCH } from '../../../sync/indexing/RowReader.js';
import { listJournal } from '../../../sync/journal/journal.js';
import type { SyncContext } from '../../../sync/keeping/SyncContext.js';
import type { Scope } from '../../Scope.js';
import { basisOf } from '../Definition.js';
import { matchRow, rowIdOf } from '../SavedStore.js';
import { affectedRows, type AffectedRows } from './affectedRows.js';
import { Bookmark } from './Bookmark.js';
import { Findings } from './Findings.js';
import { SUMMARY, WatchedSearches, type Summary } from './WatchedSearches.js';

/** How a search's remembered matches differ from what it finds in the index. */
interface Difference {
  readonly gained: readonly string[];
  readonly lost: readonly string[];
}

/**
 * Follows the journal for the saved searches on one entity. The database remembers which rows match each search, so an
 * alert is a row that matches and is not remembered. Changed rows are read and percolated. Where the journal cannot
 * name all the rows that may have changed, a sweep runs the search itself and compares.
 */
export class Watch {
  readonly searches: WatchedSearches;
  private readonly context: SyncContext;
  private readonly basis: string;
  private readonly identity: Pick<Summary, 'entity' | 'schema_name'>;

  constructor(private readonly scope: Scope) {
    const { target } = scope.keeper;
    this.searches = new WatchedSearches(scope);
    this.context = scope.coordinator.context;
    this.basis = basisOf(target);
    this.identity = { entity: target.name, schema_name: target.schema };
  }

  /** Puts into the outbox every match that was committed before the call. */
  async catchUp(): Promise<void> {
    while (!(await this.pass())) this.context.closing.throwIfAborted();
  }

  /** False when another process came first. */
  private async pass(): Promise<boolean> {
    const { database, registry } = this.context;
    const bookmark = await Bookmark.open(this.context, this.scope.keeper.target);
    const all = await database.select('search_saved', SUMMARY, { ...this.identity, state: ['behind', 'current'] });
    // A collation may take two entities' or schemas' names for one.
    const own = all.filter(row => row.entity === this.identity.entity && row.schema_name === this.identity.schema_name);
    await this.searches.refresh(own);

    // Before the journal is listed, so that it names each write which these sweeps have seen.
    const remapped = await this.sweep(own.filter(search => search.basis !== this.basis));
    const journal = await listJournal(database, this.scope.keeper.target.sources);
    const unseen = [...journal].filter(id => !bookmark.covered.has(id));
    const affected = await affectedRows(this.scope, unseen, this.searches.conditional);
    if (!affected) return false;
    const sweepsAll = affected.unlinked || bookmark.generation === 0;
    const swept = await this.sweep(
      own.filter(search => search.basis === this.basis && (sweepsAll || search.state === 'behind')),
    );

    const findings = await this.find(own, affected, remapped, swept);
    if (findings.isEmpty && unseen.length === 0 && bookmark.generation > 0) return true;
    const moved = await database.transaction(async transaction => {
      if (!(await bookmark.move(transaction, journal))) return false;
      await findings.write(transaction);
      return true;
    });
    if (moved && unseen.length > 0) await registry.trim();
    return moved;
  }

  private async find(
    searches: readonly Summary[],
    affected: AffectedRows,
    remapped: ReadonlyMap<Summary, Difference>,
    swept: ReadonlyMap<Summary, Difference>,
  ): Promise<Findings> {
    const findings = new Findings();
    const suspects = new Set(affected.keys);
    for (const [search, { gained, lost }] of remapped) {
      // What matches only because the mapping has changed is no news.
      for (const key of gained) if (!affected.keys.has(key)) findings.remember(search, key);
      for (const key of lost) suspects.add(key);
    }
    for (const { gained, lost } of swept.values()) for (const key of gained.concat(lost)) suspects.add(key);

    const byRevision = new Map(searches.map(search => [search.revision, search]));
    for (const keys of batches([...suspects], ROWS_PER_BATCH)) {
      this.context.closing.throwIfAborted();
      await this.judge(keys, byRevision, findings);
      if (keys.length === ROWS_PER_BATCH) await setImmediate();
    }
    for (const search of searches) {
      const problem = this.searches.problemOf(search.revision)?.replaceAll('\0', '');
      if (problem !== undefined) {
        if (search.problem === null) findings.setStatus(search, { state: 'behind', problem });
      } else if (remapped.has(search) || (swept.has(search) && search.state === 'behind')) {
        findings.setStatus(search, { state: 'current', basis: this.basis, problem: null });
      }
    }
    return findings;
  }

  private async sweep(searches: readonly Summary[]): Promise<Map<Summary, Difference>> {
    const differences = new Map<Summary, Difference>();
    for (const search of searches) {
      const keys = await this.searches.using(search.revision, definition => definition.matchingKeys());
      if (keys === undefined) continue;
      const rows = await this.context.database.select('search_match', ['row_key'], { revision: search.revision });
      const remembered = new Set(rows.map(row => row.row_key));
      const gained = keys.filter(key => !remembered.delete(key));
      differences.set(search, { gained, lost: [...remembered] });
      await setImmediate();
    }
    return differences;
  }

  /** Compares what some rows match as they stand with what they are remembered to match. */
  private async judge(keys: readonly string[], searches: ReadonlyMap<string, Summary>, findings: Findings) {
    const matching = new Map<string, string[]>();
    // A row that cannot be read keeps its matches. The index reports it.
    const unreadable = new Set<string>();
    for (const { key, fields, dormant, note } of (await this.scope.rows.read(keys)).documents) {
      if (failureOf(note) !== undefined) unreadable.add(key);
      try {
        for (const revision of dormant ? [] : this.searches.match(fields)) {
          if (!matching.get(revision)?.push(key)) matching.set(revision, [key]);
        }
      } catch {
        unreadable.add(key);
      }
    }
    const rowIds = keys.filter(key => !unreadable.has(key)).map(key => rowIdOf(this.identity, key));
    if (rowIds.length === 0) return;
    const rows = await this.context.database.select('search_match', ['id', 'revision'], { row_id: rowIds });
    const unconfirmed = new Map(rows.map(row => [row.id, row.revision]));
    for (const [revision, found] of matching) {
      const search = searches.get(revision)!;
      const visible = await this.searches.using(revision, one => one.withVisibleRows(some => some.among(found)));
      for (const key of new Set(visible))
        if (!unconfirmed.delete(matchRow(search, key).id)) findings.alert(search, key);
    }
    for (const [id, revision] of unconfirmed) if (this.searches.get(revision)) findings.forget(id);
  }
}
