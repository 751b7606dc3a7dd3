import type { EntityMetadata, Platform } from '@mikro-orm/core';

/** The schema in which the ORM looks for an entity when asked for `requested`; '' for the default one. */
export function schemaOf(meta: EntityMetadata, platform: Platform, requested?: string): string {
  const fixed = meta.root.schema === '*' ? undefined : meta.root.schema;
  const schema = fixed ?? (requested === '*' ? undefined : requested);
  return !schema || schema === (platform.getConfig().get('schema') ?? platform.getDefaultSchemaName()) ? '' : schema;
}

/** Names the table that an entity's rows are in, for the journal and for links. A hierarchy has its root's. */
export function sourceOf(meta: EntityMetadata, platform: Platform, requested?: string): string {
  const schema = schemaOf(meta, platform, requested);
  return schema === '' ? meta.root.tableName : `${schema}.${meta.root.tableName}`;
}

/** The hidden term by which a document names a row that it was built from. */
export function linkTo(source: string, key: string): string {
  return `${source}\u0001${key}`;
}

/** The link of every document whose row could not be indexed. */
export const FAILED_LINK = 'failed';
