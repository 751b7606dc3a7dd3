import { Reference, ScalarReference, Utils, type EntityProperty, type Platform } from '@mikro-orm/core';
import { KeyCodec } from './KeyCodec.js';
import { isObjectId, isRelation } from './properties.js';

type Holder = Record<string, unknown>;

/** The loaded entities or embeddables that a property holds. */
export function relatedOf(holder: object, prop: EntityProperty, platform: Platform): object[] {
  const value = (holder as Holder)[prop.name];
  if (value === null || typeof value !== 'object') return [];
  if (!Utils.isCollection(value))
    return Array.isArray(value) ? (value as object[]) : [Reference.unwrapReference(value)];
  const items = value.getItems(false);
  if (prop.orderBy || prop.fixedOrder) return items;
  // A database returns rows in any order, and a document must not depend on which.
  const codec = KeyCodec.of(prop.targetMeta!, platform);
  const keyed = items.map(item => ({ item, key: codec.keyOfEntity(item)! }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ item }) => item);
}

/** The value to index of a property, a getter or a method. A relation gives the keys of its rows. */
export function valueOf(holder: object, name: string, prop: EntityProperty | undefined, platform: Platform): unknown {
  let value = (holder as Holder)[name];
  if (typeof value === 'function') value = value.call(holder);
  if (value === null || value === undefined || (typeof value !== 'object' && !prop?.mapToPk)) return value;
  if (value instanceof ScalarReference) value = value.unwrap();
  if (prop && isRelation(prop)) {
    const codec = KeyCodec.of(prop.targetMeta!, platform);
    const keys = prop.mapToPk
      ? [codec.partsOfInput(value).join(',')]
      : relatedOf(holder, prop, platform).map(entity => codec.partsOfEntity(entity)?.join(','));
    const typed =
      codec.columns[0].prop.runtimeType === 'number' && codec.columns.length === 1 ? keys.map(Number) : keys;
    return Utils.isCollection(value) ? typed : typed[0];
  }
  if (prop && isObjectId(prop)) return String(value);
  const isCustom = typeof value === 'object' && value !== null && !Array.isArray(value) && !('lat' in value);
  if (!prop?.customType || !isCustom || 'getTime' in (value as object) || Utils.isPlainObject(value)) return value;
  return prop.customType.convertToDatabaseValue(value, platform);
}

/** The values in a JSON document, at any depth, without its keys. */
export function leavesOf(value: unknown): unknown {
  return Array.isArray(value) || Utils.isPlainObject(value) ? Object.values(value as object).flatMap(leavesOf) : value;
}

/** What a property holds, also when it is one that the ORM has made of an embeddable's. */
export function heldBy(entity: object, prop: EntityProperty, properties: Record<string, EntityProperty>): unknown {
  if (!prop.embedded) return (entity as Holder)[prop.name];
  const [parent, name] = prop.embedded;
  return (heldBy(entity, properties[parent], properties) as Holder | null | undefined)?.[name];
}
