import { Utils, type EntityManager, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { isEmbeddable, otherSide } from '../../mapping/properties.js';
import { batches } from './Database.js';
import { unwrapBinary, type MongoDocument } from './mongoDriver.js';

type Find = (collection: string, filter: object, fields: string[]) => Promise<MongoDocument[]>;

const IDS_PER_QUERY = 1000;

/** The keys of the documents of `meta` that reach one of `keys` along `path`: a query for each relation on it. */
export async function followBackwards(
  meta: EntityMetadata,
  path: readonly EntityProperty[],
  keys: readonly string[],
  platform: Platform,
  find: Find,
): Promise<string[]> {
  const last = KeyCodec.of(path[path.length - 1].targetMeta!, platform);
  const { customType } = last.columns[0].prop;
  let ids = keys.map(key => last.primaryKeyOf(key));
  if (customType) ids = ids.map((id): unknown => customType.convertToDatabaseValue(id, platform));

  for (const [holder, prop] of relationsOn(meta, path).reverse()) {
    // Whichever side owns the relation holds the other's ids.
    const [{ root }, known, wanted] = prop.mappedBy
      ? [prop.targetMeta!, '_id', otherSide(prop)!.fieldNames[0]]
      : [holder, prop.embeddedPath?.join('.') ?? prop.fieldNames[0], '_id'];
    const found: MongoDocument[][] = [];
    for (const some of batches(ids, IDS_PER_QUERY))
      found.push(await find(root.tableName, { [known]: { $in: some } }, [wanted]));
    ids = found.flat().flatMap(document => document[wanted] ?? []);
  }
  const codec = KeyCodec.of(meta, platform);
  return ids.flatMap(id => codec.keyOf(codec.partsOfRow([unwrapBinary(id)])) ?? []);
}

/** Each relation with the entity that has it. One within an embeddable is given as that entity's flattened property. */
function relationsOn(meta: EntityMetadata, path: readonly EntityProperty[]): [EntityMetadata, EntityProperty][] {
  const relations: [EntityMetadata, EntityProperty][] = [];
  let holder = meta;
  let embedded: EntityProperty | undefined;
  for (const step of path) {
    const prop: EntityProperty = embedded?.embeddedProps[step.name] ?? step;
    embedded = isEmbeddable(prop) ? prop : undefined;
    if (embedded) continue;
    relations.push([holder, prop]);
    holder = step.targetMeta!;
  }
  return relations;
}

/**
 * Lets `em` populate a many-to-many relation whose array is absent from the owning document, as it is after an upsert
 * or in a document older than the relation. The ORM asks for that field once more, and throws if it is still absent.
 */
export function readAbsentArraysAsEmpty(em: EntityManager): void {
  const find = em.find.bind(em) as (entity: unknown, where: unknown, options?: object) => Promise<never[]>;
  em.find = async (entity, where, options) => {
    const entities = await find(entity, where, options);
    for (const field of (options?.fields ?? []) as readonly string[]) {
      for (const { [field]: value } of entities as Record<string, unknown>[])
        if (Utils.isCollection(value) && value.property.owner && !value.isInitialized()) value.hydrate([], true);
    }
    return entities;
  };
}
