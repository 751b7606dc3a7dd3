import type { EntityMetadata, EntityProperty, IDatabaseDriver } from '@mikro-orm/core';
import { SearchError } from '../../errors.js';
import { randomId } from '../../storage/blobNames.js';
import type { Database, Pulse, Where } from './Database.js';
import { mongoCollection, unwrapBinary, type MongoCollection, type MongoDocument } from './mongoDriver.js';
import { MongoLock } from './MongoLock.js';
import { followBackwards } from './mongoRelations.js';
import type { Tables } from './tables.js';

/** The state document; the lock is in the same collection. */
const STATE = { revision: { $exists: true } };
/** Keys are kept as text, and only the driver's own classes could make these from it again. */
const BSON_CLASSES = ['UUID', 'Binary', 'Long', 'Decimal128'];

/** Uses no transaction of its own, since a server without a replica set has none. */
export class MongoDatabase implements Database {
  readonly dialect = 'mongodb';
  private lastRevision: unknown;

  constructor(
    private readonly driver: IDatabaseDriver,
    readonly context: unknown = undefined,
    private readonly lock?: MongoLock,
  ) {}

  within(context: unknown): MongoDatabase {
    return context === this.context ? this : new MongoDatabase(this.driver, context);
  }

  /** Excludes the other processes' transactions, but readers see each step, and a failure undoes none. */
  async transaction<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    const state = await this.collection('search_state');
    const lock = await MongoLock.acquire(state);
    try {
      await state.updateMany(STATE, { $set: { changing: true } });
      const result = await work(new MongoDatabase(this.driver, undefined, lock));
      await lock.renew();
      // After a failure the mark stays until the next transaction ends, which only makes searches look closer.
      await state.updateMany(STATE, { $set: { changing: false, revision: randomId() } });
      return result;
    } finally {
      await lock.release();
    }
  }

  async select<Table extends keyof Tables, Column extends keyof Tables[Table] & string>(
    table: Table,
    columns: readonly Column[],
    where: Where<Tables[Table]> = {},
  ): Promise<Pick<Tables[Table], Column>[]> {
    const documents = await this.find(table, toFilter(where), columns.map(fieldOf));
    return documents.map(document => {
      const entries = columns.map(column => [column, unwrapBinary(document[fieldOf(column)]) ?? null] as const);
      return Object.fromEntries(entries) as Pick<Tables[Table], Column>;
    });
  }

  async insert<Table extends keyof Tables>(table: Table, rows: readonly Tables[Table][]): Promise<void> {
    const documents = rows.map(({ id, ...others }) => ({ _id: id, ...others }));
    await (await this.collection(table)).insertMany(documents, this.options);
  }

  async update<Table extends keyof Tables>(
    table: Table,
    values: Partial<Tables[Table]>,
    where: Where<Tables[Table]>,
  ): Promise<number> {
    const collection = await this.collection(table);
    return (await collection.updateMany(toFilter(where), { $set: values }, this.options)).matchedCount;
  }

  async delete<Table extends keyof Tables>(table: Table, where: Where<Tables[Table]>): Promise<void> {
    await (await this.collection(table)).deleteMany(toFilter(where), this.options);
  }

  /** A count stands for the journal only when the state was the same, and at rest, before and after it. */
  async pulse(): Promise<Pulse | undefined> {
    for (;;) {
      const before = this.lastRevision;
      const journalLength = await (await this.collection('search_journal')).countDocuments({}, this.options);
      const [state] = await this.find('search_state', STATE, ['revision', 'changing']);
      if (!state) return undefined;
      if (state.changing) return { revision: randomId(), journalLength };
      if (state.revision === before) return { revision: before as string, journalLength };
      this.lastRevision = state.revision;
    }
  }

  async pulseCounting(ids: readonly string[]): Promise<{ pulse?: Pulse; count: number }> {
    const rows = ids.length > 0 ? await this.select('search_journal', ['id'], { id: ids }) : [];
    return { pulse: await this.pulse(), count: rows.length };
  }

  async keysAfter(
    meta: EntityMetadata,
    _schema: string,
    last: readonly unknown[] | undefined,
    limit: number,
  ): Promise<unknown[][]> {
    checkKeyType(meta);
    // A plain `$gt` would end at the last key of the same BSON type, and a collection may hold several types.
    const filter = last ? { $expr: { $gt: ['$_id', { $literal: last[0] }] } } : {};
    const documents = await this.find(meta.root.tableName, filter, ['_id'], { sort: { _id: 1 }, limit });
    return documents.map(document => [unwrapBinary(document._id)]);
  }

  keysReaching(meta: EntityMetadata, path: readonly EntityProperty[], keys: readonly string[]): Promise<string[]> {
    checkKeyType(path[path.length - 1].targetMeta!);
    return followBackwards(meta, path, keys, this.driver.getPlatform(), (...args) => this.find(...args));
  }

  private get options() {
    return { session: this.context };
  }

  private async find(name: string, filter: object, fields: string[], options?: object): Promise<MongoDocument[]> {
    const projection = Object.fromEntries(fields.map(field => [field, 1]));
    return (await this.collection(name)).find(filter, { ...this.options, ...options, projection }).toArray();
  }

  private async collection(name: string): Promise<MongoCollection> {
    await this.lock?.renew();
    return mongoCollection(this.driver, name);
  }
}

function checkKeyType(meta: EntityMetadata): void {
  const [{ type, customType }] = meta.getPrimaryProps();
  if (customType || !BSON_CLASSES.includes(type)) return;
  throw new SearchError(
    'UNSUPPORTED',
    `The key of ${meta.className} is a BSON ${type}. Give it a custom type that converts it from and to a string.`,
    { entityName: meta.className },
  );
}

function fieldOf(column: string): string {
  return column === 'id' ? '_id' : column;
}

function toFilter(where: object): object {
  const entries = Object.entries(where as Record<string, unknown>);
  return Object.fromEntries(
    entries.map(([column, value]) => [fieldOf(column), Array.isArray(value) ? { $in: value } : value]),
  );
}
