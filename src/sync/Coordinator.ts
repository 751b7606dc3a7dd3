import type { MikroORM } from '@mikro-orm/core';
import { embeddedBackend } from '../backends/embedded.js';
import type { IndexView } from '../backends/SearchBackend.js';
import { errors, hasCode, type SearchError } from '../errors.js';
import { schemaOf } from '../mapping/sources.js';
import type { Storage } from '../storage/Storage.js';
import { Background } from './Background.js';
import type { Catalog, SearchableEntity } from './Catalog.js';
import { databaseAddress } from './database/databaseAddress.js';
import { databaseBlobs } from './database/databaseStorage.js';
import { dialectOf } from './database/dialect.js';
import { MongoDatabase } from './database/MongoDatabase.js';
import { SqlDatabase } from './database/SqlDatabase.js';
import { syncErrors } from './errors.js';
import { Feeder } from './feeding/Feeder.js';
import { IndexNames } from './feeding/IndexNames.js';
import type { FeedingContext } from './feeding/RemoteBuild.js';
import { IndexTarget } from './indexing/IndexTarget.js';
import type { EntityChange } from './journal/ChangeList.js';
import type { JournalSubscriber, SubscriberHost } from './journal/JournalSubscriber.js';
import { JournalWriter } from './journal/JournalWriter.js';
import { OwnRows } from './journal/OwnRows.js';
import { IndexKeeper } from './keeping/IndexKeeper.js';
import type { Keeper } from './keeping/Keeper.js';
import { PrivateIndex } from './keeping/PrivateIndex.js';
import type { SyncContext } from './keeping/SyncContext.js';
import { Registry } from './registry/Registry.js';
import { Reporter } from './Reporter.js';
import type { SyncSettings } from './settings.js';
import { TriggerCheck } from './triggers/TriggerCheck.js';
import type { Triggers } from './triggers/Triggers.js';
import { Upkeep } from './Upkeep.js';

/** How long closing or a schema change waits for background work. */
const PATIENCE = 3000;
/** A disk that damages every new index must not keep a search rebuilding for ever. */
const MAX_REPAIRS = 4;

/** Something besides the indexes that follows the journal. */
interface Follower {
  /** Something may have been committed. */
  wake(): void;
  close(): Promise<void>;
}

/** Keeps all the indexes of one ORM instance in step with its database. */
export class Coordinator implements SubscriberHost {
  readonly journal: JournalWriter;
  readonly context: SyncContext;
  readonly background: Background;
  readonly followers = new Set<Follower>();
  private readonly upkeep: Upkeep;
  private readonly reporter: Reporter;
  /** Undefined when the blobs are in the database. */
  private readonly storage: Storage | undefined;
  /** Undefined for the embedded engine. */
  private readonly feeding: FeedingContext | undefined;
  private readonly triggerCheck: TriggerCheck | undefined;
  private readonly keepers = new Map<SearchableEntity, Map<string, Keeper>>();
  /** By transaction context; or by this coordinator, for a database that refuses to take an index. */
  private readonly privateIndexes = new WeakMap<object, Map<Keeper, PrivateIndex>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly orm: MikroORM,
    readonly catalog: Catalog,
    readonly settings: SyncSettings,
    private readonly subscriber: JournalSubscriber,
    triggers: Triggers | undefined,
  ) {
    const { backend, storage, expireAfter } = settings;
    this.reporter = new Reporter(settings.onError, message =>
      orm.config.getLogger().error('info', `[search] ${message}`, { enabled: true }),
    );
    const driver = orm.config.getDriver();
    const database =
      dialectOf(driver.getPlatform()) === 'mongodb' ? new MongoDatabase(driver) : new SqlDatabase(driver);
    this.storage = 'fork' in storage ? storage.fork(databaseAddress(orm, database)) : undefined;
    const names = backend && new IndexNames(backend.cluster, databaseAddress(orm, database));
    const ownRows = new OwnRows(database);
    this.context = {
      em: orm.em,
      database,
      ownRows,
      registry: new Registry(database, (names ?? this.storage ?? storage).location, expireAfter),
      backend: backend ?? embeddedBackend,
      closing: this.closing.signal,
      blobs: seenBy => this.storage?.blobs ?? databaseBlobs(seenBy),
      report: error => this.report(error),
      warn: message => orm.config.getLogger().warn('info', `[search] ${message}`, { enabled: true }),
    };
    this.feeding = names && { ...this.context, backend, names };
    this.background = new Background(error => this.report(syncErrors.failed('update the search index', error)));
    this.upkeep = new Upkeep(this.context, this.background, settings, () => subscriber.writeLooseRows());
    if (triggers && settings.triggers) this.triggerCheck = new TriggerCheck(triggers, error => this.report(error));
    const mappings = catalog.searchable.map(({ mapping }) => mapping);
    this.journal = new JournalWriter(database, ownRows, driver.getPlatform(), catalog.entities, mappings, changes => {
      this.upkeep.wrote(this.keepersAffectedBy(changes));
      this.wake();
    });
  }

  /** `schema` is the one that a caller asks for; the entity's own overrides it, as in `em.find`. */
  keeper(entity: SearchableEntity, schema?: string): Keeper {
    const { mapping, fields } = entity;
    const name = schemaOf(mapping.meta, mapping.platform, schema);
    let bySchema = this.keepers.get(entity);
    if (!bySchema) this.keepers.set(entity, (bySchema = new Map<string, Keeper>()));
    let keeper = bySchema.get(name);
    if (!keeper) {
      const target = new IndexTarget(mapping, fields, name, this.context.backend);
      keeper = this.feeding ? new Feeder(target, this.feeding) : new IndexKeeper(target, this.context);
      bySchema.set(name, keeper);
    }
    return keeper;
  }

  /** The index as a search in `transaction`, or outside any, must see it. */
  async view(keeper: Keeper, transaction: unknown, consistency = this.settings.consistency): Promise<IndexView> {
    this.closing.signal.throwIfAborted();
    if (this.settings.writeOnly) throw syncErrors.writeOnly();
    try {
      if (this.triggerCheck) await this.triggersVerified(keeper, transaction);
      if (transaction !== undefined) return await this.privateView(keeper, transaction as object);
      if (this.subscriber.hasLooseRows) await this.subscriber.writeLooseRows();
      const ready = consistency === 'eventual' ? keeper.state?.view : await this.currentView(keeper);
      return ready ?? (await this.background.run(() => this.sharedView(keeper)));
    } catch (error) {
      throw syncErrors.failed(`bring the index of ${keeper.target.label} up to date`, error);
    } finally {
      this.upkeep.used(keeper, transaction !== undefined);
    }
  }

  /**
   * Whether triggers journal every write that an index depends on, so that it can stand in for the database. Missing
   * ones are reported. The answer is remembered for some seconds.
   */
  async triggersVerified(keeper: Keeper, transaction: unknown): Promise<boolean> {
    return (await this.triggerCheck?.holdsFor(keeper.target, transaction)) ?? false;
  }

  /** Runs work that reads indexes. When it meets damage it runs again, and so waits for the rebuild. */
  async repairing<Result>(work: () => Promise<Result>): Promise<Result> {
    for (let repairs = 0; ; repairs++) {
      try {
        return await work();
      } catch (error) {
        if (!hasCode(error, 'CORRUPT_INDEX') || repairs === MAX_REPAIRS) throw error;
        for (const bySchema of this.keepers.values()) for (const keeper of bySchema.values()) keeper.noteDamage(error);
      }
    }
  }

  wake(): void {
    this.upkeep.wake();
    for (const follower of this.followers) follower.wake();
  }

  /** Background work must not read tables that are half dropped, cleared or rebuilt. */
  whileSchemaChanges<Result>(change: () => Promise<Result>): Promise<Result> {
    return this.background.pausedFor(change, PATIENCE).finally(() => this.triggerCheck?.forget());
  }

  async close(): Promise<void> {
    this.background.stop();
    const lastWork = async () => {
      await Promise.allSettled([...this.followers].map(follower => follower.close()));
      await this.subscriber.writeLooseRows();
      // The indexes of a database in memory would outlive it.
      if (this.feeding?.names.isTransient) await this.feeding.names.collect(undefined, this.closing.signal);
      else await this.upkeep.finish();
    };
    const finished = this.background.run(lastWork).catch((error: unknown) => {
      if (!hasCode(error, 'MISSING_TABLES')) this.background.onError(error);
    });
    void finished.then(() => this.closing.abort(errors.closed('The ORM')));
    await this.background.idle(PATIENCE);
    this.closing.abort(errors.closed('The ORM'));
    this.storage?.close();
  }

  /** Undefined when the index has to catch up first. */
  private async currentView(keeper: Keeper): Promise<IndexView | undefined> {
    return keeper.expectsRows ? undefined : keeper.viewAt(await this.context.database.pulse());
  }

  private async sharedView(keeper: Keeper): Promise<IndexView> {
    for (;;) {
      const view = await keeper.catchUp();
      if (view) {
        this.privateIndexes.get(this)?.delete(keeper);
        return view;
      }
      try {
        await keeper.ensureBuilt(true);
      } catch (error) {
        if (this.feeding || hasCode(error, 'MISSING_TABLES', 'CLOSED')) throw error;
        // A database or a storage that cannot be written to can still be searched.
        const fallback = await this.privateView(keeper, undefined);
        this.background.onError(error);
        return fallback;
      }
    }
  }

  private privateView(keeper: Keeper, transaction: object | undefined): Promise<IndexView> {
    let indexes = this.privateIndexes.get(transaction ?? this);
    if (!indexes) this.privateIndexes.set(transaction ?? this, (indexes = new Map<Keeper, PrivateIndex>()));
    let index = indexes.get(keeper);
    if (!index)
      indexes.set(keeper, (index = new PrivateIndex(keeper, this.context, this.context.database.within(transaction))));
    return index.view();
  }

  private keepersAffectedBy(changes: readonly EntityChange[]): Keeper[] {
    return changes.flatMap(({ meta, schema, source }) =>
      this.catalog.searchable.flatMap(entity => {
        if (entity.mapping.meta.root === meta) return [this.keeper(entity, schema)];
        if (!entity.mapping.dependencies.has(meta)) return [];
        // A shared table tells nothing of which tenants' schemas exist.
        if (entity.mapping.meta.root.schema !== '*' && schema === '') this.keeper(entity);
        return [...(this.keepers.get(entity)?.values() ?? [])].filter(keeper => keeper.target.dependencies.has(source));
      }),
    );
  }

  private report(error: SearchError): void {
    if (!this.closing.signal.aborted) this.reporter.report(error);
  }
}
