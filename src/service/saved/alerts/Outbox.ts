import type { Coordinator } from '../../../sync/Coordinator.js';
import type { AlertRow, SavedRow } from '../../../sync/database/tables.js';
import type { SyncContext } from '../../../sync/keeping/SyncContext.js';
import { isAlive, signOfLife, startHeartbeat } from '../../../sync/registry/liveness.js';
import { Definition, describe, detachedEm, namesOf } from '../Definition.js';
import { savedErrors } from '../errors.js';
import { SavedStore } from '../SavedStore.js';
import type { OnMatchOptions, SavedSearchMatch } from '../types.js';

export interface Recipient extends Required<OnMatchOptions> {
  readonly handler: (match: SavedSearchMatch) => unknown;
}

const COLUMNS = ['id', 'saved_id', 'revision', 'row_key', 'attempts', 'due', 'owner', 'heartbeat'] as const;
const MAX_RETRY_DELAY = 24 * 3_600_000;

/** Delivers the alerts that wait in the database. One is deleted only after its handler has returned. */
export class Outbox {
  private readonly context: SyncContext;

  constructor(
    { context }: Coordinator,
    private readonly recipient: Recipient,
    private readonly stopped: AbortSignal,
  ) {
    this.context = context;
  }

  /** Tries each alert that is due, oldest first. Returns the milliseconds until the next one is. */
  async deliver(): Promise<number> {
    while (!this.stopped.aborted) {
      const free = (await this.context.database.select('search_alert', COLUMNS)).filter(alert => !isAlive(alert));
      free.sort((a, b) => Number(a.due) - Number(b.due) || (a.row_key < b.row_key ? -1 : 1));
      let next = Infinity;
      for (const alert of free) {
        if (this.stopped.aborted) break;
        next = Math.min(next, Number(alert.due) > Date.now() ? Number(alert.due) : await this.attempt(alert));
      }
      if (next === Infinity || this.recipient.retryDelay > 0) return Math.max(0, next - Date.now());
      if (next > Date.now()) return next - Date.now();
    }
    return Infinity;
  }

  /** Returns when the alert is due again; Infinity if this process is done with it. */
  private async attempt(alert: AlertRow): Promise<number> {
    const { database, em } = this.context;
    const { id, row_key: key } = alert;
    const [search] = await new SavedStore(database).find({ id: alert.saved_id });
    if (search?.revision !== alert.revision) return database.delete('search_alert', { id }).then(() => Infinity);
    // One that this version cannot run waits for another version, or for the search to be removed.
    const definition = await Definition.read(search, detachedEm(em)).catch(() => undefined);
    if (!definition) return Infinity;

    const attempts = Number(alert.attempts) + 1;
    const { owner, heartbeat } = signOfLife();
    const claim = { id, attempts };
    if ((await database.update('search_alert', { attempts, owner, heartbeat }, { id, attempts: attempts - 1 })) === 0) {
      return Infinity;
    }
    const giveUp = async (calls: number, cause: unknown) => {
      await database.delete('search_alert', { id });
      const primaryKey = definition.scope.mapping.keys.primaryKeyOf(key);
      this.context.report(savedErrors.undelivered(namesOf(search, em), primaryKey, calls, cause));
      return Infinity;
    };
    // A death may have had another cause, so it earns one call beyond the limit. The handler may be that cause, too.
    const died = Number(alert.heartbeat) !== 0;
    if (died && attempts > this.recipient.attempts + 1)
      return giveUp(attempts - 1, new Error('The process died during the last.'));

    const beat = () => database.update('search_alert', { heartbeat: Date.now() }, claim);
    const stopHeartbeat = startHeartbeat(async () => this.context.closing.aborted || beat());
    const failure = await this.call(alert, search, definition).then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    stopHeartbeat();
    this.context.closing.throwIfAborted();

    if (failure && attempts < this.recipient.attempts) {
      const due = Date.now() + Math.ceil(Math.min(this.recipient.retryDelay * 2 ** (attempts - 1), MAX_RETRY_DELAY));
      await database.update('search_alert', { due, heartbeat: 0 }, claim);
      return due;
    }
    if (failure) return giveUp(attempts, failure.error);
    await database.delete('search_alert', { id });
    return Infinity;
  }

  private async call({ id, row_key: key }: AlertRow, row: SavedRow, definition: Definition): Promise<void> {
    const { em, mapping } = definition.scope;
    em.schema = definition.options.schema;
    const entity = (await definition.withVisibleRows(rows => rows.load([key]))).get(key);
    // It has been deleted or hidden since, and an alert reveals nothing that the search would not.
    if (!entity) return;
    const { handler } = this.recipient;
    await handler({ id, search: describe(row, em), entity, key: mapping.keys.primaryKeyOf(key), em });
  }
}
