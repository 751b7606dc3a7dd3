import type { SqlDatabase } from '../database/SqlDatabase.js';
import {
  eventOf,
  JOURNAL_COLUMNS,
  rowsOf,
  type JournalEntry,
  type KeyColumn,
  type Trigger,
  type TriggerDialect,
  type TriggerEvent,
} from './TriggerDialect.js';

/** Also for MariaDB. */
export class MysqlTriggers implements TriggerDialect {
  readonly events = ['insert', 'update', 'delete'] as const;
  readonly randomId = 'uuid()';

  constructor(private readonly sql: SqlDatabase) {}

  body(event: TriggerEvent, entries: readonly JournalEntry[], schema: string): string {
    const rows = entries.map(({ source, key, property }) => {
      const keys = rowsOf(event).map(row => `json_array(${key.map(column => this.textOf(row, column)).join(', ')})`);
      const properties = property ? `json_array(${this.sql.literal(property)})` : 'null';
      return `(${this.randomId}, ${this.sql.literal(source)}, json_array(${keys.join(', ')}), ${properties})`;
    });
    // Naming the database only where it is needed lets one migration run on databases of any name.
    const home = this.sql.schemaName('') ?? this.sql.platform.getConfig().get('dbName');
    const journal = this.sql.table('search_journal', schema && home);
    return `insert into ${journal} ${JOURNAL_COLUMNS} values ${rows.join(', ')}`;
  }

  create({ schema, table, name, body }: Trigger): string[] {
    const on = this.sql.table(table, schema);
    return [`create trigger ${this.sql.table(name, schema)} after ${eventOf(name)} on ${on} for each row ${body}`];
  }

  drop({ schema, name }: Trigger): string {
    return `drop trigger if exists ${this.sql.table(name, schema)}`;
  }

  listing(schema: string): string {
    const name = this.sql.schemaName(schema);
    return (
      'select event_object_table as table_name, trigger_name as name, action_statement as body, 1 as fires ' +
      `from information_schema.triggers where event_object_schema = ${name ? this.sql.literal(name) : 'database()'}`
    );
  }

  private textOf(row: string, { name, kind }: KeyColumn): string {
    const value = `${row}.${this.sql.identifier(name)}`;
    if (kind === 'binary') return `hex(${value})`;
    if (kind !== 'date') return `convert(${value} using utf8mb4)`;
    // The column holds no zone. Without one, the text is read as local time, as the ORM reads the column.
    const zone = /^(Z|[+-]\d\d:\d\d)$/.exec(this.sql.platform.getTimezone() ?? '')?.[0] ?? '';
    return `date_format(${value}, '%Y-%m-%dT%H:%i:%s.%f${zone}')`;
  }
}
