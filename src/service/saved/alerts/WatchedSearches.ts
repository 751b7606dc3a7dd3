import { QueryIndex } from '../../../engine/percolating/QueryIndex.js';
import { hasCode, messageOf } from '../../../errors.js';
import type { FieldValues } from '../../../schema/document.js';
import { batches } from '../../../sync/database/Database.js';
import type { SavedRow } from '../../../sync/database/tables.js';
import type { Scope } from '../../Scope.js';
import { Definition, detachedEm, namesOf } from '../Definition.js';
import { savedErrors } from '../errors.js';
import { ROWS_PER_STATEMENT, SavedStore } from '../SavedStore.js';

export const SUMMARY = ['id', 'revision', 'entity', 'schema_name', 'state', 'basis', 'problem'] as const;
export type Summary = Pick<SavedRow, (typeof SUMMARY)[number]>;

/** How long a search that has failed is left alone. The fault may be a passing one. */
const PAUSE = 60_000;
/** Failures for which no search is to blame. */
const OUTAGES = [
  'CLOSED',
  'MISSING_TABLES',
  'DATABASE_FAILED',
  'STORAGE_FAILED',
  'BACKEND_FAILED',
  'CORRUPT_INDEX',
] as const;

interface Loaded {
  readonly row: SavedRow;
  definition?: Definition;
  failure?: { readonly message: string; readonly at: number };
}

/** The saved searches on one index, by revision, ready to be matched against its documents. */
export class WatchedSearches {
  private readonly loaded = new Map<string, Loaded>();
  private readonly queries: QueryIndex;

  constructor(private readonly scope: Scope) {
    this.queries = new QueryIndex(scope.keeper.target.fields);
  }

  /** Whether any has a `where`. */
  get conditional(): boolean {
    for (const { definition } of this.loaded.values()) if (definition?.options.where !== undefined) return true;
    return false;
  }

  /** Brings it into line with the table. Only what is new is read. */
  async refresh(searches: readonly Summary[]): Promise<void> {
    const revisions = new Set(searches.map(search => search.revision));
    for (const revision of this.loaded.keys()) {
      if (revisions.has(revision)) continue;
      this.loaded.delete(revision);
      this.queries.remove(revision);
    }
    const wanted = searches.filter(({ revision }) => !this.get(revision) && !this.isSetAside(revision));
    const store = new SavedStore(this.scope.coordinator.context.database);
    const em = wanted.length > 0 ? detachedEm(this.scope.em) : this.scope.em;
    for (const some of batches(wanted, ROWS_PER_STATEMENT)) {
      for (const row of await store.find({ id: some.map(search => search.id) })) {
        if (!revisions.has(row.revision)) continue;
        const entry = this.loaded.get(row.revision) ?? { row };
        this.loaded.set(row.revision, entry);
        try {
          entry.definition = await Definition.read(row, em);
          this.queries.add(row.revision, entry.definition.analyzed);
        } catch (error) {
          this.setAside(entry, error);
        }
      }
    }
  }

  /** Undefined for one that is broken. */
  get(revision: string): Definition | undefined {
    return this.loaded.get(revision)?.definition;
  }

  problemOf(revision: string): string | undefined {
    return this.get(revision) ? undefined : this.loaded.get(revision)?.failure?.message;
  }

  isSetAside(revision: string): boolean {
    const entry = this.loaded.get(revision);
    return entry?.failure !== undefined && !entry.definition && Date.now() - entry.failure.at < PAUSE;
  }

  /** The revisions of those whose queries match a document. */
  match(fields: readonly FieldValues[]): string[] {
    return this.queries.match(fields);
  }

  /** Runs `work` for one search. If the search is to blame for a failure, it is set aside and stops no other. */
  async using<Result>(revision: string, work: (search: Definition) => Promise<Result>): Promise<Result | undefined> {
    const entry = this.loaded.get(revision);
    try {
      return entry?.definition && (await work(entry.definition));
    } catch (error) {
      if (hasCode(error, ...OUTAGES)) throw error;
      await this.scope.coordinator.context.database.pulse(); // Throws in an outage.
      this.setAside(entry!, error);
      return undefined;
    }
  }

  private setAside(entry: Loaded, error: unknown): void {
    const message = messageOf(error);
    const { context } = this.scope.coordinator;
    if (message !== entry.failure?.message) context.report(savedErrors.broken(namesOf(entry.row, context.em), error));
    entry.definition = undefined;
    entry.failure = { message, at: Date.now() };
    this.queries.remove(entry.row.revision);
  }
}
