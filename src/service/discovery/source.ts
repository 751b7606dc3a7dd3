import { Reference, Utils, wrap } from '@mikro-orm/core';
import type { FieldTexts } from '../../engine/words/Corpus.js';
import type { VisibleRows } from '../conditions/VisibleRows.js';
import { heldTexts, readTexts } from '../texts/readTexts.js';

/** The entity that `similar` or `keywords` starts from. */
export interface SourceEntity {
  /** Undefined when it has none yet. */
  readonly key: string | undefined;
  readonly isVisible: boolean;
  readonly texts: FieldTexts;
}

export function toEntity(value: unknown): object | undefined {
  const entity: unknown = Reference.isReference(value) ? value.unwrap() : value;
  return Utils.isEntity(entity) ? entity : undefined;
}

/** Of a row that the caller may not see, only what the caller's own object holds is used. */
export async function sourceOf(rows: VisibleRows, entity: object): Promise<SourceEntity> {
  const { scope } = rows;
  const schema = wrap(entity, true).getSchema();
  const isElsewhere =
    scope.mapping.meta.root.schema === '*' && schema !== undefined && schema !== scope.keeper.target.schema;
  const key = isElsewhere || !wrap(entity, true).hasPrimaryKey() ? undefined : scope.mapping.keys.keyOfEntity(entity);
  const texts = key === undefined ? undefined : (await readTexts(scope, await rows.among([key]))).get(key);
  return { key, isVisible: texts !== undefined, texts: texts ?? heldTexts(scope, entity) };
}
