import type { SqlDatabase } from '../database/SqlDatabase.js';
import {
  JOURNAL_COLUMNS,
  rowsOf,
  type JournalEntry,
  type KeyColumn,
  type Trigger,
  type TriggerDialect,
  type TriggerEvent,
} from './TriggerDialect.js';

/** A table has one function, which a row trigger and a truncate trigger call. The three come and go together. */
export class PostgresqlTriggers implements TriggerDialect {
  readonly events = ['write'] as const;
  readonly randomId = 'gen_random_uuid()::text';

  constructor(private readonly sql: SqlDatabase) {}

  body(_event: TriggerEvent, entries: readonly JournalEntry[]): string {
    // Qualified, since other programs may have another search path.
    const journal = this.sql.table('search_journal', this.home);
    const steps = entries.map(({ source, tenantTable, key, property }) => {
      const keyOf = (row: string) => `json_build_array(${key.map(column => this.textOf(row, column)).join(', ')})`;
      const branches = (['insert', 'update', 'delete'] as const).map(
        event => `when '${event.toUpperCase()}' then keys := json_build_array(${rowsOf(event).map(keyOf).join(', ')});`,
      );
      const allKeys = `${this.sql.literal(`select json_agg(${keyOf('gone')}) from `)} || tg_relid::regclass || ' gone'`;
      // One migration may be run in each tenant's schema.
      const name = tenantTable
        ? `concat(nullif(tg_table_schema, ${this.sql.literal(this.home)}) || '.', ${this.sql.literal(tenantTable)})`
        : this.sql.literal(source);
      const properties = this.sql.literal(property ? JSON.stringify([property]) : null);
      return (
        `case tg_op ${branches.join(' ')} else execute ${allKeys} into keys; end case; ` +
        `insert into ${journal} ${JOURNAL_COLUMNS} values (${this.randomId}, ${name}, coalesce(keys, '[]'), ${properties});`
      );
    });
    return `declare keys text; begin ${steps.join(' ')} return null; end`;
  }

  create({ schema, table, name, body }: Trigger): string[] {
    const [on, call] = [this.sql.table(table, schema), `${this.sql.table(name, schema)}()`];
    return [
      `create function ${call} returns trigger language plpgsql as $body$${body}$body$`,
      `create trigger ${name} after insert or update or delete on ${on} for each row execute function ${call}`,
      `create trigger ${name}_truncate before truncate on ${on} for each statement execute function ${call}`,
    ];
  }

  drop({ schema, name }: Trigger): string {
    return `drop function if exists ${this.sql.table(name, schema)}() cascade`;
  }

  listing(schema: string): string {
    return (
      'select c.relname as table_name, p.proname as name, p.prosrc as body, ' +
      `count(*) filter (where t.tgenabled in ('O', 'A')) = 2 as fires ` +
      'from pg_trigger t join pg_proc p on p.oid = t.tgfoid join pg_class c on c.oid = t.tgrelid ' +
      'join pg_namespace n on n.oid = c.relnamespace ' +
      `where not t.tgisinternal and n.nspname = ${this.sql.literal(schema || this.home)} group by 1, 2, 3`
    );
  }

  private get home(): string {
    return this.sql.schemaName('') ?? 'public';
  }

  /** Whatever the session's date style and time zone. */
  private textOf(row: string, { name, kind }: KeyColumn): string {
    const value = `${row}.${this.sql.identifier(name)}`;
    if (kind === 'binary') return `encode(${value}, 'hex')`;
    return kind === 'date' ? `floor(extract(epoch from ${value}) * 1000)::bigint::text` : `to_json(${value}) #>> '{}'`;
  }
}
