import { EntitySchema } from '@mikro-orm/core';
import type { Dialect } from './dialect.js';

/** Which rows of one table a flush or a trigger changed. */
interface JournalRow {
  /** Random, so that no id ever comes back after a rollback or a schema refresh. */
  id: string;
  source: string;
  /** JSON: a list of keys, each a list of column values. */
  row_keys: string;
  /** JSON: the names of the changed properties. Null when any may have changed. */
  properties: string | null;
}

/** One live index, published or being built; or the alerts' place in the journal, which is kept in the same way. */
export interface IndexRow {
  id: string;
  name: string;
  schema_name: string;
  fingerprint: string;
  location: string;
  /** JSON: the sources whose journal rows it needs. */
  sources: string;
  generation: number;
  /** Null until its first build is published. */
  manifest: string | null;
  /** The journal rows that `manifest` includes; see `registry/coverage.ts`. */
  covered: string;
  /** The host and process that last wrote it, and when. */
  owner: string;
  heartbeat: number;
  /** Since when it has kept journal rows from being deleted without a sign of life. */
  lagging_since: number | null;
}

interface BlobRow {
  /** Of an index's blob: its name, a colon and the chunk's number. */
  id: string;
  name: string;
  chunk: number;
  data: Buffer;
}

/** The only row. Updating it first orders all changes of the registry and all deletions from the journal. */
interface StateRow {
  id: string;
  /** Random, and new after each such change. */
  revision: string;
}

export interface SavedRow {
  /** A digest of `owner_id` and the name. */
  id: string;
  /** Random, and new each time that the search is saved. */
  revision: string;
  /** A digest of the owner and the schema that it lives in. */
  owner_id: string;
  owner: string;
  name: string;
  /** With `schema_name`, the index that it searches. */
  entity: string;
  schema_name: string;
  /** JSON, with a version. */
  definition: string;
  /** 'silent' raises no alerts. 'behind' may have missed changes, so its matches are to be compared with the index. */
  state: 'silent' | 'behind' | 'current';
  /** A digest of the mapping under which its matches were found. */
  basis: string;
  /** Why matching it failed. */
  problem: string | null;
  saved_at: number;
}

/** A row matches a saved search, and needs no more alert. */
export interface MatchRow {
  /** A digest of `revision` and `row_key`. */
  id: string;
  revision: string;
  /** A digest of the index and `row_key`. */
  row_id: string;
  row_key: string;
}

/** A new match that no handler has taken yet. */
export interface AlertRow {
  id: string;
  saved_id: string;
  revision: string;
  row_key: string;
  attempts: number;
  due: number;
  /** The host and process whose handler has it, and its last sign of life; 0 while none has. */
  owner: string;
  heartbeat: number;
}

export interface Tables {
  search_journal: JournalRow;
  search_index: IndexRow;
  search_blob: BlobRow;
  search_state: StateRow;
  search_saved: SavedRow;
  search_match: MatchRow;
  search_alert: AlertRow;
}

const ENTITY_NAMES: Record<keyof Tables, string> = {
  search_journal: 'SearchJournalRow',
  search_index: 'SearchIndexRow',
  search_blob: 'SearchBlobRow',
  search_state: 'SearchStateRow',
  search_saved: 'SearchSavedRow',
  search_match: 'SearchMatchRow',
  search_alert: 'SearchAlertRow',
};

export function isPluginEntity(entity: unknown): boolean {
  return Object.values(ENTITY_NAMES).includes((entity as { meta?: { className?: string } }).meta?.className ?? '');
}

/** The plugin's tables as ordinary entities, so that migrations and the schema generator handle them. */
export function pluginEntities(dialect: Dialect): EntitySchema[] {
  const string = (length = 255) => ({ type: 'string', length });
  // MySQL's plain text and blob hold 64 KB.
  const text = { type: 'text', ...(dialect === 'mysql' && { columnType: 'longtext' }) };
  const blob = { type: 'blob', ...(dialect === 'mysql' && { columnType: 'mediumblob' }) };
  const columns: { [Table in keyof Tables]: Record<Exclude<keyof Tables[Table], 'id'>, object> } = {
    search_journal: { source: string(), row_keys: text, properties: { ...text, nullable: true } },
    search_index: {
      name: string(),
      schema_name: string(),
      fingerprint: string(64),
      location: text,
      sources: text,
      generation: { type: 'integer' },
      manifest: { ...string(), nullable: true },
      covered: text,
      owner: string(),
      heartbeat: { type: 'bigint' },
      lagging_since: { type: 'bigint', nullable: true },
    },
    search_blob: { name: { ...string(100), index: true }, chunk: { type: 'integer' }, data: blob },
    search_state: { revision: string(64) },
    search_saved: {
      revision: string(64),
      owner_id: { ...string(64), index: true },
      owner: string(),
      name: string(),
      entity: string(),
      schema_name: string(),
      definition: text,
      state: { ...string(16), index: true },
      basis: string(64),
      problem: { ...text, nullable: true },
      saved_at: { type: 'bigint' },
    },
    search_match: { revision: { ...string(64), index: true }, row_id: { ...string(64), index: true }, row_key: text },
    search_alert: {
      saved_id: string(64),
      revision: string(64),
      row_key: text,
      attempts: { type: 'integer' },
      due: { type: 'bigint' },
      owner: string(),
      heartbeat: { type: 'bigint' },
    },
  };
  const id = { ...string(120), primary: true, fieldName: dialect === 'mongodb' ? '_id' : 'id' };
  return Object.entries(columns).map(([tableName, others]) => {
    // Fixed column names, whatever the naming strategy.
    const properties = Object.entries(others).map(([fieldName, type]) => [fieldName, { ...type, fieldName }] as const);
    const name = ENTITY_NAMES[tableName as keyof Tables];
    return new EntitySchema({ name, tableName, properties: { id, ...Object.fromEntries(properties) } } as never);
  });
}
