import type { EntityManager, EntityMetadata, EntityProperty } from '@mikro-orm/core';
import type { Dialect } from './dialect.js';
import type { Tables } from './tables.js';

/** Each column equals the value, or one of the list. */
export type Where<Row> = { readonly [Column in keyof Row]?: Row[Column] | readonly Row[Column][] };

/** The little that the plugin asks of a database besides `em.find`. It always talks to the primary. */
export interface Database {
  readonly dialect: Dialect;
  /** The ORM's transaction context that every statement runs in, if any. */
  readonly context: unknown;

  /** The same database, seen through a transaction. */
  within(context: unknown): Database;
  transaction<Result>(work: (database: Database) => Promise<Result>): Promise<Result>;

  select<Table extends keyof Tables, Column extends keyof Tables[Table] & string>(
    table: Table,
    columns: readonly Column[],
    where?: Where<Tables[Table]>,
  ): Promise<Pick<Tables[Table], Column>[]>;
  /** One statement. */
  insert<Table extends keyof Tables>(table: Table, rows: readonly Tables[Table][]): Promise<void>;
  /** Returns how many rows matched. */
  update<Table extends keyof Tables>(
    table: Table,
    values: Partial<Tables[Table]>,
    where: Where<Tables[Table]>,
  ): Promise<number>;
  delete<Table extends keyof Tables>(table: Table, where: Where<Tables[Table]>): Promise<void>;

  /**
   * The state's revision and the journal's length, from one statement; undefined while there is no state row. Rows
   * leave the journal only with a new revision, so outside a transaction equal pulses mean an unchanged journal.
   */
  pulse(): Promise<Pulse | undefined>;
  /** Like `pulse`, and how many of some journal rows are there. The pulse is no older than that count. */
  pulseCounting(ids: readonly string[]): Promise<{ pulse?: Pulse; count: number }>;

  /** The values of the key columns of an entity's next rows after `last`, in key order. */
  keysAfter(
    meta: EntityMetadata,
    schema: string,
    last: readonly unknown[] | undefined,
    limit: number,
  ): Promise<unknown[][]>;

  /** For a database without joins: the keys of the rows of `meta` that reach one of `keys` along `path`. */
  keysReaching?(meta: EntityMetadata, path: readonly EntityProperty[], keys: readonly string[]): Promise<string[]>;
}

export interface Pulse {
  readonly revision: string;
  readonly journalLength: number;
}

export function samePulse(a: Pulse | undefined, b: Pulse | undefined): boolean {
  return a !== undefined && a.revision === b?.revision && a.journalLength === b.journalLength;
}

export function* batches<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** The transaction that an entity manager is in, as `within` takes it. */
export function contextOf(em: EntityManager): unknown {
  return em.getTransactionContext() ?? undefined;
}
