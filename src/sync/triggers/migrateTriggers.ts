import type { Trigger } from './TriggerDialect.js';
import { isSameTrigger, type ExistingTrigger, type Triggers } from './Triggers.js';

/** One side of a change of schema. */
export interface TriggerState {
  readonly tables: readonly Pick<Trigger, 'schema' | 'table'>[];
  readonly triggers: readonly (Trigger & Partial<ExistingTrigger>)[];
}

export const NO_TABLES: TriggerState = { tables: [], triggers: [] };

/**
 * Adds the statements for triggers to the ORM's script for the same change. Triggers go before it and come after it,
 * so that none ever names a column or a journal that is not there.
 */
export function migrateTriggers(triggers: Triggers, script: string, from: TriggerState, to: TriggerState): string {
  const { dialect } = triggers;
  const replaced = replacedTables(script);
  const isIn = (state: TriggerState, trigger: Trigger) =>
    state.triggers.some(other => other.fires !== false && isSameTrigger(other, trigger));
  const stays = (trigger: Trigger) =>
    isIn(from, trigger) && isIn(to, trigger) && !replaced.has(trigger.table) && !replaced.has('search_journal');

  const added = to.triggers.filter(trigger => !stays(trigger));
  const removed = from.triggers.filter(trigger => !stays(trigger));
  const hadTable = ({ schema, table }: Trigger) =>
    from.tables.some(had => had.schema === schema && had.table === table);
  const unwatched = added.filter(trigger => hadTable(trigger) && !isIn(from, trigger));
  // A PostgreSQL function outlives a table that was dropped by hand, and a snapshot may not know of a trigger.
  const before = [...new Set([...removed, ...added].map(trigger => dialect.drop(trigger)))];
  const after = [...added.flatMap(trigger => dialect.create(trigger)), ...retireIndexes(triggers, unwatched)];
  if (before.length === 0) return script;
  return [toScript(before), script, toScript(after)].filter(part => part.trim() !== '').join('\n');
}

/** An index of a table that had no triggers may have missed writes. Unregistered, it is built again. */
function retireIndexes(triggers: Triggers, unwatched: readonly Trigger[]): string[] {
  const { sql, dialect } = triggers;
  const sources = new Set(unwatched.flatMap(({ table }) => triggers.journalledAs(table)));
  if (sources.size === 0) return [];
  // `sources` is a JSON list of "table" or "schema.table".
  const tests = [...sources].flatMap(source =>
    ['"', '.'].map(before => `sources like ${sql.literal(`%${before}${source}"%`)}`),
  );
  const statements = [
    `delete from ${sql.table('search_index')} where ${tests.join(' or ')}`,
    `update ${sql.table('search_state')} set revision = ${dialect.randomId}`,
  ];
  // On PostgreSQL they are one transaction, which must lock the state first, as the registry does.
  return sql.dialect === 'postgresql' ? statements.reverse() : statements;
}

/** SQLite alters a table by copying it and dropping the original, with its triggers. */
function replacedTables(script: string): Set<string> {
  const statements = script.matchAll(
    /\b(?:drop|create) table (?:if (?:not )?exists )?(?:["`][^"`]+["`]\.)?["`]([^"`]+)/gi,
  );
  return new Set([...statements].map(([, table]) => table));
}

function toScript(statements: readonly string[]): string {
  return statements.map(statement => `${statement};\n`).join('');
}
