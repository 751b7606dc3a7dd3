import type { KeyCodec } from '../../mapping/KeyCodec.js';

/** 'write' stands for all of them, where one trigger can serve all. */
export type TriggerEvent = 'insert' | 'update' | 'delete' | 'write';

export interface Trigger {
  /** '' for the default one. */
  readonly schema: string;
  readonly table: string;
  /** Holds the event and a digest of all the rest, so two triggers of one schema are equal when their names are. */
  readonly name: string;
  readonly body: string;
}

export interface KeyColumn {
  readonly name: string;
  readonly kind: KeyCodec['columns'][number]['kind'];
}

/** One journal row that a trigger writes for each changed row. */
export interface JournalEntry {
  readonly source: string;
  /** Set when the source is this table of whichever schema the trigger is in. */
  readonly tenantTable?: string;
  readonly key: readonly KeyColumn[];
  /** The only property that changes; undefined when any may. */
  readonly property?: string;
}

/** A row of `listing`. */
export interface ListedTrigger {
  readonly table_name: string;
  readonly name: string;
  readonly body: string;
  /** Falsy when it is disabled, or a part of it is gone. */
  readonly fires: unknown;
}

/** The SQL of triggers on one kind of database. Each statement is one line: the ORM splits scripts at line ends. */
export interface TriggerDialect {
  readonly events: readonly TriggerEvent[];
  /** An expression for a text that is new each time. */
  readonly randomId: string;
  body(event: TriggerEvent, entries: readonly JournalEntry[], schema: string): string;
  create(trigger: Trigger): string[];
  /** Does nothing when the trigger does not exist. */
  drop(trigger: Trigger): string;
  /** A query for the triggers of a schema; it may list other programs' too. */
  listing(schema: string): string;
}

export const JOURNAL_COLUMNS = '(id, source, row_keys, properties)';

/** Undefined for a trigger that is not ours. */
export function eventOf(name: string): TriggerEvent | undefined {
  return /^search_(insert|update|delete|write)_[0-9a-f]{16}$/.exec(name)?.[1] as TriggerEvent | undefined;
}

/** The versions of a row whose keys are journalled: an update may change the key. */
export function rowsOf(event: TriggerEvent): string[] {
  return event === 'insert' ? ['new'] : event === 'delete' ? ['old'] : ['old', 'new'];
}
