import {
  RawQueryFragment,
  type EntityManager,
  type EntityMetadata,
  type EntitySchema,
  type EventSubscriber,
  type MetadataStorage,
  type MikroORM,
} from '@mikro-orm/core';
import { isPluginEntity } from '../sync/database/tables.js';

/*
 * All that differs between MikroORM 6 and 7. Version 6 registers extensions after discovery; version 7 does so in
 * its constructor, before there is any metadata or entity manager.
 */

/** Only version 6 has this method. Outside it, that version forgets a raw fragment after one use. */
const version6 = RawQueryFragment as unknown as { run?<Result>(work: () => Promise<Result>): Promise<Result> };

export interface Installation {
  readonly entities: EntitySchema[];
  readonly subscriber: EventSubscriber<object>;
  /** Called once all entities are known and `orm.em` exists. What it throws fails `MikroORM.init`. */
  onReady(entities: EntityMetadata[]): void;
}

/** The methods of the schema generator that change or clear tables, under both versions' names. */
export const SCHEMA_CHANGES = [
  'create',
  'drop',
  'clear',
  'refresh',
  'update',
  'createSchema',
  'dropSchema',
  'clearDatabase',
  'refreshDatabase',
  'updateSchema',
];

export function install(orm: MikroORM, installation: Installation): void {
  const { config } = orm;
  const { entities, subscriber } = installation;
  // A configuration that was copied from another ORM brings that one's subscriber and entities.
  const others = [...config.get('subscribers')].filter(other => other.constructor.name !== subscriber.constructor.name);
  config.set('subscribers', [...others, subscriber] as never);

  if ((orm.em as EntityManager | undefined) !== undefined) {
    orm.em.getEventManager().registerSubscriber(subscriber);
    discoverLate(orm, entities);
    return installation.onReady(allEntities(orm.getMetadata()));
  }

  for (const option of ['entities', 'entitiesTs'] as const) {
    const listed = config.get(option).filter(entity => !isPluginEntity(entity));
    if (option === 'entities' || listed.length > 0) config.set(option, [...listed, ...entities]);
  }
  const internals = orm as unknown as { createEntityManager(): void };
  const createEntityManager = internals.createEntityManager.bind(orm);
  internals.createEntityManager = () => {
    createEntityManager();
    installation.onReady(allEntities(orm.getMetadata()));
  };
}

interface Version6Discovery {
  readonly validator: { validateDiscovered(entities: EntityMetadata[], options: object): void };
  discoverReferences(schemas: EntitySchema[]): EntityMetadata[];
  processDiscoveredEntities(entities: EntityMetadata[]): EntityMetadata[];
}

/**
 * Version 6's `discoverEntity` would check the app's entities again, now with the pivots that the ORM has made for
 * them, and refuse some that it had accepted. So this checks only the new ones, and those that have their tables.
 */
function discoverLate(orm: MikroORM, schemas: EntitySchema[]): void {
  const { discovery } = orm as unknown as { discovery: Version6Discovery };
  const storage = orm.getMetadata();
  const added = discovery.discoverReferences(schemas);
  const rivals = allEntities(storage).filter(meta => added.some(own => own.tableName === meta.tableName));
  discovery.validator.validateDiscovered([...rivals, ...added], orm.config.get('discovery'));
  for (const meta of discovery.processDiscoveredEntities(added)) {
    storage.set(nameOf(meta) as never, meta);
    meta.root = meta;
  }
  storage.decorate(orm.em);
}

function allEntities(storage: MetadataStorage): EntityMetadata[] {
  return [...new Set<EntityMetadata>(storage)];
}

/** Flushes what `em.find` would flush before reading this entity. */
export function flushAsFindWould(em: EntityManager, meta: EntityMetadata): Promise<void> {
  return (em as unknown as { tryFlush(entity: unknown, options: object): Promise<void> }).tryFlush(meta.class, {});
}

/** Lets `work` send one `where` several times, even if it holds `raw()`. */
export function reusingConditions<Result>(work: () => Promise<Result>): Promise<Result> {
  return version6.run ? version6.run(work) : work();
}

/** What the ORM's internal methods take for an entity. */
export function nameOf(meta: EntityMetadata): unknown {
  return version6.run ? meta.className : meta.class;
}

/** Calls `visit` once with each of the ORM's schema generators. In version 6 the migrator makes one of its own. */
export function forEachSchemaGenerator(orm: MikroORM, visit: (generator: object) => void): void {
  visit(orm.schema);
  if (!version6.run) return;
  const visited = new WeakSet<object>([orm.schema]);
  const platform = orm.config.getPlatform() as { getExtension(...args: unknown[]): { schemaGenerator?: object } };
  const getExtension = platform.getExtension.bind(platform);
  platform.getExtension = (...args) => {
    const extension = getExtension(...args);
    const generator = args[0] === 'Migrator' ? extension.schemaGenerator : undefined;
    if (generator && !visited.has(generator)) {
      visited.add(generator);
      visit(generator);
    }
    return extension;
  };
}
