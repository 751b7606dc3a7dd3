import {
  DriverException,
  FlushMode,
  LoadStrategy,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/core';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { LinkCollector } from '../../mapping/LinkCollector.js';
import type { ReadTree } from '../../mapping/ReadTree.js';
import { schemaOf } from '../../mapping/sources.js';
import { relatedOf } from '../../mapping/values.js';
import type { Document } from '../../schema/document.js';
import { batches, type Database } from '../database/Database.js';
import { isDataError } from '../database/dataErrors.js';
import { readAbsentArraysAsEmpty } from '../database/mongoRelations.js';
import type { IndexTarget } from './IndexTarget.js';
import { digestOf, failedDocument } from './notes.js';

export const ROWS_PER_BATCH = 1000;

/** What the index should hold for some keys. */
interface RowBatch {
  readonly documents: Document[];
  /** The keys that should have no document. */
  readonly absent: string[];
  /** The rows that could not be indexed. Each has a dormant document, so that it is not tried again unchanged. */
  readonly failures: { readonly key: string; readonly error: unknown }[];
}

/** Reads an index's rows from the primary, with no filter, cache or identity map of the caller's in between. */
export class RowReader {
  private readonly hints: readonly string[];
  private readonly hasSubclasses: boolean;

  constructor(
    private readonly target: IndexTarget,
    private readonly em: EntityManager,
    private readonly database: Database,
  ) {
    const { tree } = target.mapping;
    this.hints = tree.populateHints();
    this.hasSubclasses = tree.nodes().some(node => node.family.some(member => member !== node.meta));
  }

  /** Every key in the entity's table, in batches. */
  async *keys(): AsyncGenerator<string[]> {
    const { meta, keys, platform } = this.target.mapping;
    const schema = schemaOf(meta, platform, this.target.schema);
    for (let last: unknown[] | undefined; ;) {
      const rows = await this.database.keysAfter(meta, schema, last, ROWS_PER_BATCH);
      yield rows.flatMap(row => keys.keyOf(keys.partsOfRow(row)) ?? []);
      if (rows.length < ROWS_PER_BATCH) return;
      last = rows[rows.length - 1];
    }
  }

  count(): Promise<number> {
    const options = { filters: false, cache: false, connectionType: 'write' } as const;
    return this.fork().count<object>(this.target.mapping.meta.class, {}, options);
  }

  /** The documents of at most `ROWS_PER_BATCH` keys. */
  async read(keys: readonly string[]): Promise<RowBatch> {
    const batch: RowBatch = { documents: [], absent: [], failures: [] };
    if (keys.length > 0) await this.readInto(batch, keys);
    const present = new Set(batch.documents.map(document => document.key));
    batch.absent.push(...keys.filter(key => !present.has(key)));
    return batch;
  }

  /** The keys of the entities that reach one of these rows along `path`, and perhaps a few more. */
  async keysReaching(path: readonly EntityProperty[], keys: readonly string[]): Promise<string[]> {
    const { mapping } = this.target;
    if (this.database.keysReaching) return this.database.keysReaching(mapping.meta, path, keys);
    const nodes = [mapping.tree];
    for (const { name } of path.slice(0, -1)) nodes.push(nodes[nodes.length - 1].children.get(name)!);
    // The ORM cannot join through a relation that only a subclass has, so the path is cut there and taken in parts.
    const cut = path.findLastIndex(({ name }, i) => i === 0 || !nodes[i].knows(name));
    const node = nodes[cut];
    const { name } = path[cut];
    const holders = node.knows(name) ? [node.meta] : node.family.filter(meta => node.knows(name, meta));
    const codec = KeyCodec.of(path[path.length - 1].targetMeta!, mapping.platform);
    const where = (some: readonly string[]) =>
      path.slice(cut).reduceRight((inner, prop) => ({ [prop.name]: inner }), codec.looseWhere(some));
    const found: string[] = [];
    for (const some of batches(keys, ROWS_PER_BATCH)) {
      for (const meta of holders) for (const key of await this.keysAmong(meta, some, where)) found.push(key);
    }
    return cut === 0 ? found : this.keysReaching(path.slice(0, cut), found);
  }

  /** Those of at most `ROWS_PER_BATCH` keys whose rows exist. */
  existing(keys: readonly string[]): Promise<string[]> {
    const { meta, keys: codec } = this.target.mapping;
    return this.keysAmong(meta, keys, some => codec.where(some));
  }

  /** A key that its column cannot hold, as `index()` may be given, is no row's. */
  private async keysAmong(
    meta: EntityMetadata,
    keys: readonly string[],
    where: (keys: readonly string[]) => object,
  ): Promise<string[]> {
    try {
      return await this.keysWhere(meta, where(keys));
    } catch (error) {
      if (!isDataError(error) || !(await this.databaseAnswers())) throw error;
      let found: string[] = [];
      if (keys.length > 1)
        for (const half of halves(keys)) found = found.concat(await this.keysAmong(meta, half, where));
      return found;
    }
  }

  private async keysWhere(meta: EntityMetadata, where: object): Promise<string[]> {
    const keys = KeyCodec.of(meta, this.target.mapping.platform);
    const em = this.fork({ freshEventManager: true });
    // Hooks expect whole entities, and one that threw here would block every other row.
    Object.assign(em.getEventManager(), { hasListeners: () => false, dispatchEvent: () => undefined });
    const entities = await this.find(em, meta, where, { fields: meta.primaryKeys, populate: false });
    return entities.map(entity => keys.keyOfEntity(entity)!);
  }

  private async readInto(batch: RowBatch, keys: readonly string[], failedBefore = false): Promise<void> {
    const { mapping, schema } = this.target;
    let entities: object[];
    let links: string[][];
    try {
      entities = await this.populated(keys);
      links = await new LinkCollector(mapping, schema, this.load.bind(this)).linksOf(entities);
    } catch (error) {
      if (!(await this.mayBeOfRow(error))) throw error;
      // Halving finds the row. It is blamed only for a second failure, since the first may have been a passing one.
      if (keys.length > 1) for (const half of halves(keys)) await this.readInto(batch, half, true);
      else if (!failedBefore) await this.readInto(batch, keys, true);
      else if (!isDataError(error) || (await this.existing(keys)).length > 0) fail(batch, { key: keys[0] }, error);
      return;
    }
    entities.forEach((entity, i) => {
      const key = mapping.keys.keyOfEntity(entity)!;
      try {
        const fields = mapping.fieldsOf(entity);
        if (fields === undefined && links[i].length === 0) return;
        const content = { fields: fields ?? [], links: links[i], dormant: fields === undefined };
        batch.documents.push({ key, ...content, note: digestOf(content) });
      } catch (error) {
        fail(batch, { key, links: links[i] }, error);
      }
    });
  }

  private async populated(keys: readonly string[]): Promise<object[]> {
    const { meta, tree, keys: codec } = this.target.mapping;
    const em = this.fork();
    const entities = await this.find(em, meta, codec.where(keys), { populate: [...this.hints] });
    if (this.hasSubclasses) await this.populateSubclasses(em, tree, entities);
    return entities;
  }

  /** Loads what the hints of `node` could not name. */
  private async populateSubclasses(em: EntityManager, node: ReadTree, holders: readonly object[]): Promise<void> {
    const shared = node.populateHints();
    for (const member of node.family) {
      const hints = node.populateHints(member).filter(hint => !shared.includes(hint));
      const own = hints.length > 0 ? holders.filter(holder => holder.constructor === member.class) : [];
      if (own.length > 0) await em.populate(own, hints as never, { filters: false, connectionType: 'write' });
    }
    for (const child of node.children.values()) {
      if (child.nodes().every(below => below.family.length === 1)) continue;
      const step = child.path[child.path.length - 1];
      const related = holders.flatMap(holder => relatedOf(holder, step, this.target.mapping.platform));
      await this.populateSubclasses(em, child, [...new Set(related)]);
    }
  }

  /** Whether a formula, a custom type or a hook may have failed on one row. All else is thrown, to be tried again. */
  private async mayBeOfRow(error: unknown): Promise<boolean> {
    return (!(error instanceof DriverException) || isDataError(error)) && this.databaseAnswers();
  }

  /** Not every failure to connect is a `DriverException`, and on PostgreSQL any error ends a transaction. */
  private async databaseAnswers(): Promise<boolean> {
    return this.database.pulse().then(
      () => true,
      () => false,
    );
  }

  private async load(meta: EntityMetadata, keys: readonly string[], via?: EntityProperty): Promise<object[]> {
    const codec = KeyCodec.of(via?.targetMeta ?? meta, this.target.mapping.platform);
    let entities: object[] = [];
    for (const some of batches(keys, ROWS_PER_BATCH)) {
      const where = via ? { [via.name]: codec.looseWhere(some) } : codec.where(some);
      entities = entities.concat(await this.find(this.fork(), meta, where, { populate: false }));
    }
    return entities;
  }

  private find(em: EntityManager, meta: EntityMetadata, where: object, options: object): Promise<object[]> {
    const fixed = {
      filters: false,
      cache: false,
      connectionType: 'write',
      strategy: LoadStrategy.SELECT_IN,
      populateWhere: 'all',
    };
    return em.find<object>(meta.class, where, { ...fixed, ...options } as never);
  }

  private fork(options?: { freshEventManager: boolean }): EntityManager {
    const em = this.em.fork({ ...options, disableContextResolution: true, flushMode: FlushMode.COMMIT });
    em.schema = this.target.schema || undefined;
    if (this.database.context) em.setTransactionContext(this.database.context);
    if (this.database.dialect === 'mongodb') readAbsentArraysAsEmpty(em);
    if (em.config.get('disableIdentityMap')) {
      // The ORM populates by further calls of `find`, whose results reach their references only by the identity map.
      const find = em.find.bind(em) as (entity: unknown, where: unknown, options: object) => Promise<never[]>;
      em.find = (entity, where, given) => find(entity, where, { ...given, disableIdentityMap: false });
    }
    return em;
  }
}

function fail(batch: RowBatch, row: Pick<Document, 'key' | 'links'>, error: unknown): void {
  batch.documents.push(failedDocument(row, error));
  batch.failures.push({ key: row.key, error });
}

function halves(keys: readonly string[]): Iterable<string[]> {
  return batches(keys, Math.ceil(keys.length / 2));
}
