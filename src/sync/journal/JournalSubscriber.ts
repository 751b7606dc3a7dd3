import {
  ChangeSetType,
  wrap,
  type ChangeSet,
  type EntityManager,
  type EntityMetadata,
  type EventArgs,
  type EventSubscriber,
  type FlushEventArgs,
  type TransactionEventArgs,
  type UnitOfWork,
} from '@mikro-orm/core';
import { pivotSide, uniqueKeysOf } from '../../mapping/properties.js';
import { contextOf } from '../database/Database.js';
import { reserveObjectId } from '../database/mongoDriver.js';
import {
  touchedByChangeSet,
  touchedByCollection,
  touchedByPivot,
  touchedEntity,
  type TouchedRow,
} from './describeChanges.js';
import { FormerOwners } from './FormerOwners.js';
import type { JournalWriter } from './JournalWriter.js';

/** What the flushes of one unit of work set out to write, and the journal does not hold yet. */
interface Pending {
  readonly changeSets: Set<ChangeSet<object>>;
  readonly rows: TouchedRow[];
}

export interface SubscriberHost {
  readonly journal: JournalWriter;
  /** Something may have been committed. */
  wake(): void;
}

/**
 * Journals every write that the ORM tells of, in the transaction that made it. It listens to flushes rather than to
 * entities: an event per entity would cost more than all the rest, and a failed batch fires none. Journalling a row
 * that was not written after all does no harm.
 */
export class JournalSubscriber implements EventSubscriber<object> {
  private readonly pending = new WeakMap<UnitOfWork, Pending>();
  /** Those that flush outside any transaction. If one fails, its first part is committed, and no event says so. */
  private readonly loose = new Set<UnitOfWork>();
  private readonly formerOwners = new WeakMap<EntityManager, FormerOwners>();

  constructor(private readonly host: () => SubscriberHost) {}

  get hasLooseRows(): boolean {
    return this.loose.size > 0;
  }

  async onFlush({ em, uow }: FlushEventArgs): Promise<void> {
    const failed = this.pending.get(uow);
    const pending = { changeSets: new Set(failed?.changeSets), rows: [...(failed?.rows ?? [])] };
    this.pending.set(uow, pending);
    for (const collection of uow.getCollectionUpdates())
      for (const row of touchedByCollection(collection)) pending.rows.push(row);
    for (const changeSet of uow.getChangeSets()) {
      pending.changeSets.add(changeSet);
      const reserved = reserveObjectId(em.getDriver(), changeSet);
      if (reserved) pending.rows.push({ meta: changeSet.meta, row: reserved, form: 'database', schema: undefined });
      if (!this.isUnloadedPivot(changeSet)) continue;
      for (const pivot of await storedRows(em, changeSet.meta, changeSet.entity, changeSet.schema))
        pending.rows.push(...this.linkedBy(pivot));
    }
    if (contextOf(em) === undefined && isFlushing(uow)) {
      this.loose.add(uow);
      this.host().wake();
    }
  }

  afterTransactionStart({ uow }: TransactionEventArgs): void {
    if (uow && isFlushing(uow)) this.loose.delete(uow);
  }

  async beforeTransactionCommit({ uow, transaction }: TransactionEventArgs): Promise<void> {
    if (uow) await this.write(uow, transaction);
  }

  afterTransactionCommit(): void {
    this.host().wake();
  }

  async afterFlush({ em, uow }: FlushEventArgs): Promise<void> {
    await this.write(uow, contextOf(em));
  }

  /** An upsert can move a pivot row to another owner, and afterwards nothing tells from which. */
  async beforeUpsert({ em, meta, entity }: EventArgs<object>): Promise<void> {
    const relations = this.host().journal.relationsThrough(meta);
    if (relations.length === 0) return;
    // The event does not hold the call's `schema`, and a look at a table that is not there would fail the write.
    if (meta.schema === '*' && !(em.schema ?? em.config.getSchema(true))) return;
    const sides = relations.flatMap(([, prop]) => pivotSide(meta, prop.joinColumns)?.name ?? []);
    const data = entity as Record<string, unknown>;
    // The event does not say by which key the row is found. One that holds the owner leaves it where it is.
    const $or = uniqueKeysOf(meta)
      .filter(key => key.every(name => (data[name] ?? null) !== null) && !sides.every(side => key.includes(side)))
      .map(key => Object.fromEntries(key.map(name => [name, data[name]])));
    if ($or.length === 0) return;
    const owners = this.formerOwners.get(em) ?? new FormerOwners();
    this.formerOwners.set(em, owners);
    for (const pivot of await storedRows(em, meta, { $or }, em.schema)) owners.add(nameOf(pivot), this.linkedBy(pivot));
  }

  /** An upsert has no flush around it, and no event says that a batch has ended. */
  async afterUpsert({ em, entity }: EventArgs<object>): Promise<void> {
    const former = this.formerOwners.get(em)?.take(nameOf(entity)) ?? [];
    const rows = [touchedEntity(entity), ...this.linkedBy(entity), ...former];
    await this.host().journal.write(rows, contextOf(em));
  }

  /** Journals the flushes that ran without a transaction and failed. */
  async writeLooseRows(): Promise<void> {
    for (const uow of [...this.loose]) {
      if (isFlushing(uow)) this.host().wake();
      else await this.write(uow, undefined);
    }
  }

  private async write(uow: UnitOfWork, context: unknown): Promise<void> {
    const pending = this.pending.get(uow);
    if (pending) {
      // Subscribers that came later may have added to the flush.
      for (const changeSet of uow.getChangeSets()) pending.changeSets.add(changeSet);
      const rows = [...pending.rows];
      for (const changeSet of pending.changeSets) {
        rows.push(...touchedByChangeSet(changeSet), ...this.linkedBy(changeSet.entity, changeSet.originalEntity));
      }
      for (const [entity, properties] of uow.getExtraUpdates()) rows.push(touchedEntity(entity, [properties].flat()));
      if (rows.length > 0) await this.host().journal.write(rows, context);
    }
    if (this.pending.get(uow) !== pending) return; // Another flush has begun meanwhile.
    this.pending.delete(uow);
    this.loose.delete(uow);
  }

  private linkedBy(entity: object, before?: object): TouchedRow[] {
    const relations = this.host().journal.relationsThrough(wrap(entity, true).__meta);
    return relations.length === 0
      ? []
      : relations.flatMap(([owner, prop]) => touchedByPivot(owner, prop, entity, before));
  }

  /** A pivot row that was never loaded does not say what it links, and after the flush nothing will. */
  private isUnloadedPivot({ type, meta, entity }: ChangeSet<object>): boolean {
    if (type === ChangeSetType.CREATE || this.host().journal.relationsThrough(meta).length === 0) return false;
    return this.linkedBy(entity).length === 0;
  }
}

function storedRows(em: EntityManager, meta: EntityMetadata, where: object, schema?: string): Promise<object[]> {
  const options = { schema, filters: false, cache: false, connectionType: 'write' } as const;
  return em.fork({ keepTransactionContext: true }).find<object>(meta.class, where, options);
}

function nameOf(entity: object): string {
  const wrapped = wrap(entity, true);
  return `${wrapped.__meta.root.tableName} ${String(wrapped.getSerializedPrimaryKey())}`;
}

function isFlushing(uow: UnitOfWork): boolean {
  return uow.getChangeSets().length + uow.getCollectionUpdates().length > 0;
}
