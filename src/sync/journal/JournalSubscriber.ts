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
import { isRelation } from '../../mapping/properties.js';
import { contextOf } from '../database/Database.js';
import { reserveObjectId } from '../database/mongoDriver.js';
import {
  touchedByChangeSet,
  touchedByCollection,
  touchedByPivot,
  touchedEntity,
  type TouchedRow,
} from './describeChanges.js';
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
  /** The owners that the pivot rows of a running upsert linked before it. */
  private readonly formerOwners = new WeakMap<EntityManager, TouchedRow[]>();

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
      pending.rows.push(...(await this.linkedInDatabase(em, changeSet.meta, changeSet.entity, changeSet.schema)));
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

  /** A pivot row with a key of its own can move to another owner, and afterwards nothing tells from which. */
  async beforeUpsert({ em, meta, entity }: EventArgs<object>): Promise<void> {
    if (this.host().journal.relationsThrough(meta).length === 0) return;
    const key = meta.primaryKeys.map(name => [name, (entity as Record<string, unknown>)[name] ?? null] as const);
    if (meta.getPrimaryProps().every(isRelation) || key.some(([, value]) => value === null)) return;
    const owners = await this.linkedInDatabase(em, meta, Object.fromEntries(key), em.schema);
    if (!this.formerOwners.get(em)?.push(...owners)) this.formerOwners.set(em, owners);
  }

  /** An upsert has no flush around it, and no event says that a batch has ended. */
  async afterUpsert({ em, entity }: EventArgs<object>): Promise<void> {
    const rows = [touchedEntity(entity), ...this.linkedBy(entity), ...(this.formerOwners.get(em) ?? [])];
    this.formerOwners.delete(em);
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

  private async linkedInDatabase(
    em: EntityManager,
    meta: EntityMetadata,
    where: object,
    schema: string | undefined,
  ): Promise<TouchedRow[]> {
    const options = { schema, filters: false, cache: false, connectionType: 'write' } as const;
    const stored = await em.fork({ keepTransactionContext: true }).findOne<object>(meta.class, where, options);
    return stored ? this.linkedBy(stored) : [];
  }
}

function isFlushing(uow: UnitOfWork): boolean {
  return uow.getChangeSets().length + uow.getCollectionUpdates().length > 0;
}
