import {
  ChangeSetType,
  ReferenceKind,
  wrap,
  type ChangeSet,
  type Collection,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/core';
import { pivotSide } from '../../mapping/properties.js';

/** A row that a write touched. Its key is read late, since a new row gets one only when it is inserted. */
export interface TouchedRow {
  readonly meta: EntityMetadata;
  /** An entity, or a key in any form that users may pass. */
  readonly row: unknown;
  /** A key from one of the ORM's snapshots has been through its custom type already. */
  readonly form?: 'entity' | 'database';
  readonly schema: string | undefined;
  /** Undefined when any may have changed. */
  readonly properties?: readonly string[];
}

type Data = Record<string, unknown>;

export function touchedEntity(entity: object, properties?: readonly string[]): TouchedRow {
  const wrapped = wrap(entity, true);
  return { meta: wrapped.__meta, row: entity, schema: wrapped.getSchema(), properties };
}

/** Includes the row under its former key, when that has changed. */
export function touchedByChangeSet(changeSet: ChangeSet<object>): TouchedRow[] {
  const { type, entity, payload, originalEntity, meta } = changeSet;
  const isUpdate = type === ChangeSetType.UPDATE || type === ChangeSetType.UPDATE_EARLY;
  // With a table per type, the payload is split among the tables.
  const isWhole = (meta as { inheritanceType?: string }).inheritanceType !== 'tpt';
  const touched = touchedEntity(entity, isUpdate && isWhole ? Object.keys(payload) : undefined);
  if (!isUpdate || !originalEntity || !meta.primaryKeys.some(name => name in payload)) return [touched];
  const formerKey = meta.primaryKeys.map(name => (originalEntity as Data)[name]);
  return [touched, { meta, row: formerKey, form: 'database', schema: touched.schema }];
}

/**
 * Call it before the flush, while the collection still knows what it held. A link counts as a change of the side
 * that owns it: blaming a tag for one new book would re-index all of its books.
 */
export function touchedByCollection(collection: Collection<object>): TouchedRow[] {
  const prop = collection.property;
  const self = touchedEntity(collection.owner, [prop.name]);
  if (prop.kind === ReferenceKind.MANY_TO_MANY && prop.owner) return [self];
  const before = collection.getSnapshot();
  const now = collection.getItems(false);
  const [had, has] = [new Set(before), new Set(now)];
  const moved = [...now.filter(item => !had.has(item)), ...(before ?? []).filter(item => !has.has(item))];
  const items = moved.map(item => touchedEntity(item, [prop.mappedBy]));
  // Without a snapshot the ORM unlinks rows that it never loaded; the documents that name the owner cover those.
  return before === undefined ? [self, ...items] : items;
}

/** The owners whose many-to-many `prop` a pivot entity links now, or linked before. */
export function touchedByPivot(
  owner: EntityMetadata,
  prop: EntityProperty,
  pivot: object,
  before?: object,
): TouchedRow[] {
  const wrapped = wrap(pivot, true);
  const side = pivotSide(wrapped.__meta, prop.joinColumns);
  const linkedIn = (data: object | undefined, form: TouchedRow['form']): TouchedRow[] => {
    const row = (side && (data as Data | undefined)?.[side.name]) ?? undefined;
    return row === undefined ? [] : [{ meta: owner, row, form, schema: wrapped.getSchema(), properties: [prop.name] }];
  };
  return [...linkedIn(pivot, 'entity'), ...linkedIn(before, 'database')];
}
