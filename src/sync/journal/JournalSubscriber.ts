import {
  ChangeSetType,
  wrap,
  type ChangeSet,
  type EntityManager,
  type EventArgs,
  type EventSubscriber,
  type FlushEventArgs,
  type TransactionEventArgs,
  type UnitOfWork,
} from '@mikro-orm/core';
import {
  touchedByChangeSet,
  touchedByCollection,
  touchedByPivot,
  touchedEntity,
  type TouchedRow,
} from './describeChanges.js';
import type { JournalWriter } from './JournalWriter.js';

/** What one unit of work has written and the journal does not hold yet. */
interface Pending {
  readonly rows: TouchedRow[];
  /** The change sets of unfinished flushes in a caller's transaction, which may commit a failed one's first part. */
  attempted: ChangeSet<object>[];
}

export interface SubscriberHost {
  readonly journal: JournalWriter;
  /** A transaction has committed, or a write happened outside of any. */
  wake(): void;
}

/** Journals every write that the ORM tells of, in the transaction that made it. */
export class JournalSubscriber implements EventSubscriber<object> {
  private readonly pending = new WeakMap<UnitOfWork, Pending>();
  /** Rows written outside any transaction. They are committed, even if their flush fails and never says so. */
  private loose: TouchedRow[] = [];

  constructor(private readonly host: () => SubscriberHost) {}

  async onFlush({ em, uow }: FlushEventArgs): Promise<void> {
    const pending = this.pendingOf(uow);
    pending.attempted = contextOf(em) === undefined ? [] : pending.attempted.concat(uow.getChangeSets());
    for (const collection of uow.getCollectionUpdates()) {
      for (const row of touchedByCollection(collection)) pending.rows.push(row);
    }
    // A pivot row that was never loaded does not say what it links, and after the flush nothing will.
    for (const { type, entity, meta, schema } of uow.getChangeSets()) {
      if (type === ChangeSetType.CREATE || this.host().journal.relationsThrough(meta).length === 0) continue;
      if (this.linkedBy(entity).length > 0) continue;
      const options = { schema, filters: false, cache: false, connectionType: 'write' } as const;
      const stored = await em.fork({ keepTransactionContext: true }).findOne<object>(meta.class, entity, options);
      if (stored) pending.rows.push(...this.linkedBy(stored));
    }
  }

  afterCreate(args: EventArgs<object>): void {
    this.afterWrite(args);
  }

  afterUpdate(args: EventArgs<object>): void {
    this.afterWrite(args);
  }

  afterDelete(args: EventArgs<object>): void {
    this.afterWrite(args);
  }

  /** An upsert has no flush around it, and no event says that a batch has ended. */
  async afterUpsert({ em, entity }: EventArgs<object>): Promise<void> {
    await this.host().journal.write([touchedEntity(entity), ...this.linkedBy(entity)], contextOf(em));
  }

  async beforeTransactionCommit({ uow, transaction }: TransactionEventArgs): Promise<void> {
    const pending = uow && this.pending.get(uow);
    if (!pending) return;
    this.pending.delete(uow);
    const rows = pending.rows.concat(pending.attempted.flatMap(touchedByChangeSet));
    if (rows.length > 0) await this.host().journal.write(rows, transaction);
  }

  afterTransactionCommit(): void {
    this.host().wake();
  }

  async afterFlush({ em, uow }: FlushEventArgs): Promise<void> {
    const pending = this.pending.get(uow);
    if (!pending) return;
    this.pending.delete(uow);
    const finished = new Set<unknown>(uow.getChangeSets());
    const failed = pending.attempted.filter(changeSet => !finished.has(changeSet));
    const rows = pending.rows.concat(failed.flatMap(touchedByChangeSet));
    const context = contextOf(em);
    if (context === undefined) await this.writeLooseRows(rows);
    else if (rows.length > 0) await this.host().journal.write(rows, context);
  }

  /** Journals what flushes without a transaction have written so far. */
  async writeLooseRows(more: readonly TouchedRow[] = []): Promise<void> {
    const rows = this.loose.concat(more);
    if (rows.length === 0) return;
    this.loose = [];
    try {
      await this.host().journal.write(rows, undefined);
    } catch (error) {
      this.loose = rows.concat(this.loose);
      throw error;
    }
  }

  get hasLooseRows(): boolean {
    return this.loose.length > 0;
  }

  private afterWrite({ em, entity, changeSet }: EventArgs<object>): void {
    const inTransaction = contextOf(em) !== undefined;
    const rows = inTransaction ? this.pendingOf(em.getUnitOfWork(false)).rows : this.loose;
    rows.push(...touchedByChangeSet(changeSet!), ...this.linkedBy(entity, changeSet!.originalEntity));
    if (!inTransaction) this.host().wake();
  }

  private linkedBy(entity: object, before?: object): TouchedRow[] {
    const relations = this.host().journal.relationsThrough(wrap(entity, true).__meta);
    return relations.flatMap(([owner, prop]) => touchedByPivot(owner, prop, entity, before));
  }

  private pendingOf(uow: UnitOfWork): Pending {
    let pending = this.pending.get(uow);
    if (!pending) this.pending.set(uow, (pending = { rows: [], attempted: [] }));
    return pending;
  }
}

export function contextOf(em: EntityManager): unknown {
  return em.getTransactionContext() ?? undefined;
}
