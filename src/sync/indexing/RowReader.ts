import { hash } from 'node:crypto';
import {
  DriverException,
  FlushMode,
  LoadStrategy,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/core';
import { messageOf } from '../../errors.js';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { LinkCollector } from '../../mapping/LinkCollector.js';
import { FAILED_LINK, schemaOf } from '../../mapping/sources.js';
import type { Document } from '../../schema/document.js';
import { batches, type Database } from '../database/Database.js';
import type { IndexTarget } from './IndexTarget.js';

export const ROWS_PER_BATCH = 1000;
const FAILURE_NOTE = '!';

/** What the index should hold for some keys. */
export interface RowBatch {
  readonly documents: Document[];
  /** The keys that should have no document. */
  readonly absent: string[];
  /** The rows that could not be indexed. Each has a dormant document, so that it is not tried again unchanged. */
  readonly failures: { readonly key: string; readonly error: unknown }[];
}

/** Reads an index's rows from the primary, with no filter, cache or identity map of the caller's in between. */
export class RowReader {
  private readonly populate: string[];

  constructor(
    private readonly target: IndexTarget,
    private readonly em: EntityManager,
    private readonly database: Database,
  ) {
    this.populate = target.mapping.tree.populateHints();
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
    // With a table per type, only the subclasses that have a relation can be asked about it.
    const { name } = path[0];
    const holders =
      name in mapping.meta.properties ? [mapping.meta] : mapping.tree.family.filter(meta => name in meta.properties);
    const found: string[] = [];
    for (const some of batches(keys, ROWS_PER_BATCH)) {
      const last = KeyCodec.of(path[path.length - 1].targetMeta!, mapping.platform).looseWhere(some);
      const where = path.reduceRight((inner, prop) => ({ [prop.name]: inner }), last);
      for (const meta of holders) for (const key of await this.keysWhere(where, meta)) found.push(key);
    }
    return found;
  }

  /** Those of at most `ROWS_PER_BATCH` keys whose rows exist. */
  existing(keys: readonly string[]): Promise<string[]> {
    return this.keysWhere(this.target.mapping.keys.where(keys));
  }

  private async keysWhere(where: object, meta = this.target.mapping.meta): Promise<string[]> {
    const { keys } = this.target.mapping;
    const em = this.fork({ freshEventManager: true });
    // Hooks expect whole entities, and one that threw here would block every other row.
    Object.assign(em.getEventManager(), { hasListeners: () => false, dispatchEvent: () => undefined });
    const entities = await this.find(em, meta, where, { fields: meta.primaryKeys, populate: false });
    return entities.map(entity => keys.keyOfEntity(entity)!);
  }

  private async readInto(batch: RowBatch, keys: readonly string[]): Promise<void> {
    const { mapping, schema } = this.target;
    let entities: object[];
    let links: string[][];
    try {
      entities = await this.populated(keys);
      links = await new LinkCollector(mapping, schema, (meta, wanted) => this.load(meta, wanted)).linksOf(entities);
    } catch (error) {
      if (error instanceof DriverException || !(await this.databaseAnswers())) throw error;
      // A custom type or a hook has thrown. Halving finds the row that it threw for.
      if (keys.length === 1) return fail(batch, { key: keys[0] }, error);
      await this.readInto(batch, keys.slice(0, keys.length >> 1));
      return this.readInto(batch, keys.slice(keys.length >> 1));
    }
    entities.forEach((entity, i) => {
      const key = mapping.keys.keyOfEntity(entity)!;
      try {
        const fields = mapping.fieldsOf(entity);
        if (fields === undefined && links[i].length === 0) return;
        const content = { fields: fields ?? [], links: links[i], dormant: fields === undefined };
        batch.documents.push({ key, ...content, note: digest(content) });
      } catch (error) {
        fail(batch, { key, links: links[i] }, error);
      }
    });
  }

  private async populated(keys: readonly string[]): Promise<object[]> {
    const { meta, tree, keys: codec } = this.target.mapping;
    const hintsOf = ({ properties }: EntityMetadata) => this.populate.filter(hint => hint.split('.')[0] in properties);
    const em = this.fork();
    const shared = hintsOf(meta);
    const entities = await this.find(em, meta, codec.where(keys), { populate: shared });
    // With a table per type, a parent does not know the properties of its subclasses.
    for (const member of tree.family) {
      const hints = hintsOf(member).filter(hint => !shared.includes(hint));
      const own = hints.length > 0 ? entities.filter(entity => entity.constructor === member.class) : [];
      if (own.length > 0) await em.populate(own, hints as never, { filters: false, connectionType: 'write' });
    }
    return entities;
  }

  /** Not every failure to connect is a `DriverException`, and an outage must not be blamed on the rows. */
  private async databaseAnswers(): Promise<boolean> {
    return this.database.pulse().then(
      () => true,
      () => false,
    );
  }

  private async load(meta: EntityMetadata, keys: readonly string[]): Promise<object[]> {
    const codec = KeyCodec.of(meta, this.target.mapping.platform);
    let entities: object[] = [];
    for (const some of batches(keys, ROWS_PER_BATCH)) {
      entities = entities.concat(await this.find(this.fork(), meta, codec.where(some), { populate: false }));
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
    if (em.config.get('disableIdentityMap')) {
      // The ORM populates by further calls of `find`, whose results reach their references only by the identity map.
      const find = em.find.bind(em) as (entity: unknown, where: unknown, options: object) => Promise<never[]>;
      em.find = (entity, where, given) => find(entity, where, { ...given, disableIdentityMap: false });
    }
    return em;
  }
}

/** Stands in for a row that could not be indexed. It keeps the links, so that a change gives it another try. */
export function failedDocument({ key, links = [] }: Pick<Document, 'key' | 'links'>, error: unknown): Document {
  return { key, fields: [], links: [...links, FAILED_LINK], dormant: true, note: FAILURE_NOTE + messageOf(error) };
}

/** Why a document's row could not be indexed; undefined when it could. */
export function failureOf(note: string | undefined): string | undefined {
  return note?.startsWith(FAILURE_NOTE) ? note.slice(FAILURE_NOTE.length) : undefined;
}

function fail(batch: RowBatch, row: Pick<Document, 'key' | 'links'>, error: unknown): void {
  batch.documents.push(failedDocument(row, error));
  batch.failures.push({ key: row.key, error });
}

/** Lets `verify` tell a stale document without storing its content. */
function digest({ fields, links = [], dormant }: Omit<Document, 'key'>): string {
  // Lengths keep the parts apart; escaping them as JSON would cost more than the hash.
  let text = `${Number(dormant)}${links.length}`;
  for (const link of links) text += `,${link.length}:${link}`;
  for (const { field, values, stored } of fields.toSorted((a, b) => (a.field < b.field ? -1 : 1))) {
    for (const part of [field, stored ?? '', ...values]) text += `,${part.length}:${part}`;
    text += ';';
  }
  return hash('sha256', text, 'base64url').slice(0, 11);
}
