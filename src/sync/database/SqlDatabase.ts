import type { EntityMetadata, IDatabaseDriver, Platform } from '@mikro-orm/core';
import { syncErrors } from '../errors.js';
import { batches, type Database, type Pulse, type Where } from './Database.js';
import { dialectOf, type Dialect } from './dialect.js';
import type { Tables } from './tables.js';

const KEYS_PER_DELETE = 200;

interface SqlDriver extends IDatabaseDriver {
  execute<Result>(sql: string, params: unknown[], method: 'all' | 'run', context: unknown): Promise<Result>;
}

/** Some drivers give a count as text. */
interface PulseRow {
  readonly revision: string;
  readonly length: unknown;
  readonly found?: unknown;
}

/** Plain SQL through the ORM's driver: a query builder would cost more than most of these statements do. */
export class SqlDatabase implements Database {
  readonly platform: Platform;

  constructor(
    private readonly driver: IDatabaseDriver,
    readonly context: unknown = undefined,
    readonly dialect: Dialect = dialectOf(driver.getPlatform()),
  ) {
    this.platform = driver.getPlatform();
  }

  within(context: unknown): SqlDatabase {
    return context === this.context ? this : new SqlDatabase(this.driver, context, this.dialect);
  }

  transaction<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    return this.driver.getConnection('write').transactional(context => work(this.within(context)));
  }

  select<Table extends keyof Tables, Column extends keyof Tables[Table] & string>(
    table: Table,
    columns: readonly Column[],
    where: Where<Tables[Table]> = {},
  ): Promise<Pick<Tables[Table], Column>[]> {
    const [condition, params] = toCondition(where);
    return this.onOwnTables(`select ${columns.join(', ')} from ${this.table(table)}${condition}`, params, 'all');
  }

  async insert<Table extends keyof Tables>(table: Table, rows: readonly Tables[Table][]): Promise<void> {
    const columns = Object.keys(rows[0]) as (keyof Tables[Table] & string)[];
    const tuples = rows.map(() => `(${marks(columns)})`).join(', ');
    const params = rows.flatMap(row => columns.map(column => row[column]));
    await this.onOwnTables(`insert into ${this.table(table)} (${columns.join(', ')}) values ${tuples}`, params, 'run');
  }

  async update<Table extends keyof Tables>(
    table: Table,
    values: Partial<Tables[Table]>,
    where: Where<Tables[Table]>,
  ): Promise<number> {
    const [condition, params] = toCondition(where);
    const assignments = Object.keys(values).map(column => `${column} = ?`);
    const sql = `update ${this.table(table)} set ${assignments.join(', ')}${condition}`;
    const result = await this.onOwnTables<{ affectedRows: number }>(
      sql,
      [...Object.values<unknown>(values), ...params],
      'run',
    );
    return result.affectedRows;
  }

  async delete<Table extends keyof Tables>(table: Table, where: Where<Tables[Table]>): Promise<void> {
    if (this.dialect === 'mysql') return this.deleteByKey(table, where);
    const [condition, params] = toCondition(where);
    await this.onOwnTables(`delete from ${this.table(table)}${condition}`, params, 'run');
  }

  async pulse(): Promise<Pulse | undefined> {
    return (await this.pulseCounting([])).pulse;
  }

  async pulseCounting(ids: readonly string[]): Promise<{ pulse?: Pulse; count: number }> {
    const all = `select count(*) from ${this.table('search_journal')}`;
    const some = ids.length > 0 ? `, (${all} where id in (${marks(ids)})) as found` : '';
    const sql = `select revision, (${all}) as length${some} from ${this.table('search_state')}`;
    const [row] = await this.onOwnTables<PulseRow[]>(sql, [...ids], 'all');
    if (!row) return { count: 0 };
    return { pulse: { revision: row.revision, journalLength: Number(row.length) }, count: Number(row.found ?? 0) };
  }

  async keysAfter(
    meta: EntityMetadata,
    schema: string,
    last: readonly unknown[] | undefined,
    limit: number,
  ): Promise<unknown[][]> {
    const names = meta.getPrimaryProps().flatMap(prop => prop.fieldNames);
    const columns = names.map(name => this.identifier(name)).join(', ');
    const after = last ? ` where (${columns}) > (${marks(last)})` : '';
    const sql = `select ${columns} from ${this.table(meta.root.tableName, schema)}${after} order by ${columns} limit ${limit}`;
    const rows = await this.execute<Record<string, unknown>[]>(sql, [...(last ?? [])], 'all');
    return rows.map(row => names.map(name => row[name]));
  }

  /** A table's quoted name. The plugin's own tables are in the default schema. */
  table(name: string, schema = ''): string {
    const qualifier = this.schemaName(schema);
    return (qualifier ? [qualifier, name] : [name]).map(part => this.identifier(part)).join('.');
  }

  /** What the database calls a schema; undefined for the default one, unless the ORM is told its name. */
  schemaName(schema: string): string | undefined {
    const name = schema || this.platform.getConfig().get('schema');
    return name === '*' ? undefined : name;
  }

  /** The reverse of `schemaName`. */
  localSchema(name: string | undefined): string {
    return !name || name === (this.schemaName('') ?? this.platform.getDefaultSchemaName()) ? '' : name;
  }

  identifier(name: string): string {
    return this.platform.quoteIdentifier(name);
  }

  literal(text: string | null): string {
    return text === null ? 'null' : this.platform.quoteValue(text);
  }

  execute<Result>(sql: string, params: unknown[], method: 'all' | 'run'): Promise<Result> {
    return (this.driver as SqlDriver).execute<Result>(sql, params, method, this.context);
  }

  /**
   * InnoDB locks every row and gap that a statement passes, and for a list of most keys it scans the table, whatever
   * the hints. Writers would wait for those locks and lose deadlocks over them. A join looks each key up.
   */
  private async deleteByKey(table: keyof Tables, { id, ...others }: Where<{ id: string }>): Promise<void> {
    const ids = id ?? (await this.select(table, ['id'], others)).map(row => row.id);
    const name = this.table(table);
    const [condition, params] = toCondition(others);
    for (const some of batches([ids].flat(), KEYS_PER_DELETE)) {
      // The empty first part gives the list the column's collation.
      const list = `select id as listed from ${name} where false${' union all select ?'.repeat(some.length)}`;
      const join = `(${list}) as list straight_join ${name} as target force index (primary) on id = listed`;
      await this.onOwnTables(`delete target from ${join}${condition}`, [...some, ...params], 'run');
    }
  }

  private async onOwnTables<Result>(sql: string, params: unknown[], method: 'all' | 'run'): Promise<Result> {
    try {
      return await this.execute(sql, params, method);
    } catch (error) {
      throw (error as Error).name === 'TableNotFoundException' ? syncErrors.missingTables(error) : error;
    }
  }
}

function marks(values: readonly unknown[]): string {
  return values.map(() => '?').join(', ');
}

function toCondition(where: object): [sql: string, params: unknown[]] {
  const entries = Object.entries(where as Record<string, unknown>);
  const tests = entries.map(([column, value]) =>
    Array.isArray(value) ? `${column} in (${marks(value)})` : `${column} = ?`,
  );
  return [tests.length > 0 ? ` where ${tests.join(' and ')}` : '', entries.flatMap(([, value]) => value)];
}
