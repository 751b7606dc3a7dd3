import type { SqlDatabase } from '../database/SqlDatabase.js';
import { triggerErrors } from './errors.js';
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

export class SqliteTriggers implements TriggerDialect {
  readonly events = ['insert', 'update', 'delete'] as const;
  readonly randomId = 'lower(hex(randomblob(16)))';

  constructor(private readonly sql: SqlDatabase) {}

  body(event: TriggerEvent, entries: readonly JournalEntry[]): string {
    const rows = entries.map(({ source, key, property }) => {
      const keys = rowsOf(event).map(row => `json_array(${key.map(column => this.textOf(row, column)).join(', ')})`);
      const properties = this.sql.literal(property ? JSON.stringify([property]) : null);
      return `(${this.randomId}, ${this.sql.literal(source)}, json_array(${keys.join(', ')}), ${properties})`;
    });
    return `insert into search_journal ${JOURNAL_COLUMNS} values ${rows.join(', ')}`;
  }

  create({ schema, table, name, body }: Trigger): string[] {
    if (schema !== '') throw triggerErrors.attachedDatabase(schema, table);
    return [
      `create trigger ${name} after ${eventOf(name)} on ${this.sql.identifier(table)} for each row begin ${body}; end`,
    ];
  }

  drop({ name }: Trigger): string {
    return `drop trigger if exists ${name}`;
  }

  /** SQLite keeps a trigger's whole statement, so the body is cut out of it. An attached database has none of ours. */
  listing(schema: string): string {
    const body = `substr(rest, 1, length(rest) - length('; end'))`;
    const rest = `substr(sql, instr(sql, 'insert into search_journal'))`;
    const triggers = `select tbl_name, name, ${rest} as rest from sqlite_master where type = 'trigger'`;
    return `select tbl_name as table_name, name, ${body} as body, 1 as fires from (${triggers}) where ${this.sql.literal(schema)} = ''`;
  }

  private textOf(row: string, { name, kind }: KeyColumn): string {
    const value = `${row}.${this.sql.identifier(name)}`;
    return kind === 'binary' ? `hex(${value})` : `cast(${value} as text)`;
  }
}
