import { wrap } from '@mikro-orm/core';
import type { FieldTexts } from '../../engine/words/Corpus.js';
import { encodeField } from '../../schema/document.js';
import { batches } from '../../sync/database/Database.js';
import { ROWS_PER_BATCH } from '../../sync/indexing/RowReader.js';
import type { Scope } from '../Scope.js';

/** The values that the index gets of some rows, by key. It applies no condition, and touches no entity of the caller's. */
export async function readTexts(scope: Scope, keys: readonly string[]): Promise<Map<string, FieldTexts>> {
  const texts = new Map<string, FieldTexts>();
  const empty = scope.mapping.fields.map(({ field }): [string, readonly string[]] => [field.name, []]);
  for (const some of batches(keys, ROWS_PER_BATCH)) {
    for (const { key, fields } of (await scope.rows.read(some)).documents) {
      texts.set(key, new Map([...empty, ...fields.map(({ field, values }) => [field, values] as const)]));
    }
  }
  return texts;
}

/** A field's value from a loaded entity, if it is a plain string or null that has no unflushed change. */
export function flushedText(scope: Scope, entity: object, name: string): readonly string[] | undefined {
  const mapped = scope.mapping.fields.find(({ field }) => field.name === name)!;
  const flushed = wrap(entity, true).__originalEntityData as Record<string, unknown> | undefined;
  if (!mapped.direct || flushed === undefined || !Object.hasOwn(flushed, mapped.property)) return undefined;
  const value = flushed[mapped.property];
  if ((typeof value !== 'string' && value !== null) || value !== (mapped.read(entity) ?? null)) return undefined;
  return encodeField(mapped.field, value)?.values ?? [];
}

/** What an entity holds in memory. A field that reads something which is not loaded is left out. */
export function heldTexts(scope: Scope, entity: object): FieldTexts {
  const texts = new Map<string, readonly string[]>();
  for (const mapped of scope.mapping.fields) {
    try {
      texts.set(mapped.field.name, encodeField(mapped.field, mapped.read(entity))?.values ?? []);
    } catch {
      continue;
    }
  }
  return texts;
}
