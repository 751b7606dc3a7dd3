import { EntitySchema } from '@mikro-orm/core';
import type { Dialect } from './dialect.js';

/** Which rows of one table a flush or a trigger changed. */
export interface JournalRow {
  /** Random, so that no id ever comes back after a rollback or a schema refresh. */
  id: string;
  source: string;
  /** JSON: a list of keys, each a list of column values. */
  row_keys: string;
  /** JSON: the names of the changed properties. Null when any may have changed. */
  properties: string | null;
}

/** One live index, published or being built. */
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
  /** JSON: the ids of the journal rows that `manifest` includes. */
  covered: string;
  /** The host and process that last wrote it, and when. */
  owner: string;
  heartbeat: number;
  /** Since when it has kept journal rows from being deleted without a sign of life. */
  lagging_since: number | null;
}

export interface BlobRow {
  /** The blob's name, a colon and the chunk's number. */
  id: string;
  name: string;
  chunk: number;
  data: Buffer;
}

/** The only row. Updating it first orders all changes of the registry and all deletions from the journal. */
export interface StateRow {
  id: string;
  /** The random identity of this database. */
  token: string;
  /** Random, and new after each such change. */
  revision: string;
}

export interface Tables {
  search_journal: JournalRow;
  search_index: IndexRow;
  search_blob: BlobRow;
  search_state: StateRow;
}

const ENTITY_NAMES: Record<keyof Tables, string> = {
  search_journal: 'SearchJournalRow',
  search_index: 'SearchIndexRow',
  search_blob: 'SearchBlobRow',
  search_state: 'SearchStateRow',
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
    search_state: { token: string(64), revision: string(64) },
  };
  const id = { ...string(120), primary: true, fieldName: dialect === 'mongodb' ? '_id' : 'id' };
  return Object.entries(columns).map(([tableName, others]) => {
    // Fixed column names, whatever the naming strategy.
    const properties = Object.entries(others).map(([fieldName, type]) => [fieldName, { ...type, fieldName }] as const);
    const name = ENTITY_NAMES[tableName as keyof Tables];
    return new EntitySchema({ name, tableName, properties: { id, ...Object.fromEntries(properties) } } as never);
  });
}
