import { createHash } from 'node:crypto';
import type { EntityMetadata } from '@mikro-orm/core';
import type { EntityMapping } from '../../mapping/EntityMapping.js';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { schemaOf, sourceOf } from '../../mapping/sources.js';
import type { Catalog } from '../Catalog.js';
import type { SqlDatabase } from '../database/SqlDatabase.js';
import { MysqlTriggers } from './MysqlTriggers.js';
import { PostgresqlTriggers } from './PostgresqlTriggers.js';
import { SqliteTriggers } from './SqliteTriggers.js';
import { eventOf, type JournalEntry, type ListedTrigger, type Trigger, type TriggerDialect } from './TriggerDialect.js';
import { watchesOf, type Watch } from './watchedTables.js';

const DIALECTS = { sqlite: SqliteTriggers, postgresql: PostgresqlTriggers, mysql: MysqlTriggers };

/** A trigger in the database. */
export interface ExistingTrigger extends Trigger {
  readonly fires: boolean;
}

/** The triggers that one ORM's mappings call for, and those that its database has. */
export class Triggers {
  private readonly watches: ReadonlyMap<EntityMapping, readonly Watch[]>;

  private constructor(
    readonly sql: SqlDatabase,
    readonly dialect: TriggerDialect,
    { searchable, entities }: Catalog,
    enabled: boolean,
  ) {
    this.watches = new Map(searchable.map(({ mapping }) => [mapping, enabled ? watchesOf(mapping, entities) : []]));
  }

  /** Undefined for a database whose triggers are not supported. Unless `enabled`, none is wanted. */
  static of(sql: SqlDatabase, catalog: Catalog, enabled: boolean): Triggers | undefined {
    if (!(sql.dialect in DIALECTS)) return undefined;
    return new Triggers(sql, new DIALECTS[sql.dialect as keyof typeof DIALECTS](sql), catalog, enabled);
  }

  /** What belongs on one table. */
  wantedOn(table: string, schema: string): Trigger[] {
    const requested = (meta: EntityMetadata) => (meta.root.schema === '*' ? schema : undefined);
    const meta = this.allWatches
      .map(watch => watch.table)
      .find(meta => meta.tableName === table && schemaOf(meta, this.sql.platform, requested(meta)) === schema);
    return meta ? this.triggersOf(meta, requested(meta)) : [];
  }

  /** What an index in the schema `requested` relies on. */
  neededBy(mapping: EntityMapping, requested: string): Trigger[] {
    const tables = new Set(this.watches.get(mapping)?.map(watch => watch.table));
    return [...tables].flatMap(table => this.triggersOf(table, requested));
  }

  /** The roots' tables under whose names the writes to a table are journalled. */
  journalledAs(table: string): string[] {
    return this.allWatches.filter(watch => watch.table.tableName === table).map(watch => watch.row.tableName);
  }

  async existing(schemas: Iterable<string>, transaction?: unknown): Promise<ExistingTrigger[]> {
    const found: ExistingTrigger[] = [];
    for (const schema of new Set(schemas)) {
      const rows = await this.sql.within(transaction).execute<ListedTrigger[]>(this.dialect.listing(schema), [], 'all');
      for (const { table_name: table, name, body, fires } of rows)
        if (eventOf(name)) found.push({ schema, table, name, body, fires: Boolean(fires) });
    }
    return found;
  }

  private get allWatches(): Watch[] {
    return [...this.watches.values()].flat();
  }

  private triggersOf(meta: EntityMetadata, requested: string | undefined): Trigger[] {
    const [schema, table] = [schemaOf(meta, this.sql.platform, requested), meta.tableName];
    const all = this.allWatches.filter(watch => watch.table === meta).map(watch => this.entryOf(watch, requested));
    // In one order and once each, however the entities are listed.
    const texts = [...new Set(all.map(entry => JSON.stringify(entry)))].sort();
    const entries = texts.map(text => JSON.parse(text) as JournalEntry);
    return this.dialect.events.map(event => {
      const body = this.dialect.body(event, entries, schema);
      const digest = createHash('sha256').update(`${table}\0${body}`).digest('hex').slice(0, 16);
      return { schema, table, name: `search_${event}_${digest}`, body };
    });
  }

  private entryOf({ table, row, columns, property }: Watch, requested: string | undefined): JournalEntry {
    const { platform } = this.sql;
    return {
      source: sourceOf(row, platform, table.root.schema === '*' && row.schema !== '*' ? undefined : requested),
      tenantTable: table.root.schema === '*' && row.schema === '*' ? row.tableName : undefined,
      key: KeyCodec.of(row, platform).columns.map(({ kind }, i) => ({ name: columns[i], kind })),
      property,
    };
  }
}

export function isSameTrigger(a: Trigger, b: Trigger): boolean {
  return a.name === b.name && a.schema === b.schema && a.table === b.table;
}
