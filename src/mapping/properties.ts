import { Cascade, ReferenceKind, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import type { FieldType } from '../schema/field.js';

export const isScalar = (prop: EntityProperty) => prop.kind === ReferenceKind.SCALAR;
export const isEmbeddable = (prop: EntityProperty) => prop.kind === ReferenceKind.EMBEDDED;
export const isRelation = (prop: EntityProperty) => !isScalar(prop) && !isEmbeddable(prop);
export const isPolymorphicRelation = (prop: EntityProperty) =>
  isRelation(prop) && Boolean((prop as { polymorphic?: boolean }).polymorphic);
export const isObjectId = (prop: EntityProperty) => [prop.runtimeType, prop.type].includes('ObjectId');

export type MetadataResolver = (meta: EntityMetadata) => EntityMetadata;

/** When two ORMs share a class, its instances carry the metadata of the later one. This gives each ORM its own. */
export function metadataResolver(entities: readonly EntityMetadata[]): MetadataResolver {
  const byClass = new Map(entities.map(meta => [meta.class, meta]));
  return meta => byClass.get(meta.class) ?? meta;
}

/** Whether the row itself holds the related row's key. */
export const isForeignKey = (prop: EntityProperty) =>
  prop.kind === ReferenceKind.MANY_TO_ONE || (prop.kind === ReferenceKind.ONE_TO_ONE && prop.owner);

/** The same relation, seen from its target. */
export function otherSide(prop: EntityProperty): EntityProperty | undefined {
  const properties: Record<string, EntityProperty | undefined> = prop.targetMeta?.properties ?? {};
  return properties[prop.mappedBy ?? prop.inversedBy];
}

/** The entity whose rows are the links of a many-to-many relation. */
export function pivotOf(prop: EntityProperty, entities: readonly EntityMetadata[]): EntityMetadata | undefined {
  if (prop.kind !== ReferenceKind.MANY_TO_MANY) return undefined;
  // Version 6 holds its name, and 7 its class.
  const pivot: unknown = prop.owner ? prop.pivotEntity : otherSide(prop)?.pivotEntity;
  return pivot ? entities.find(meta => meta.class === pivot || meta.className === pivot) : undefined;
}

/** The relation of a pivot entity that holds these columns. */
export function pivotSide(pivot: EntityMetadata, columns: readonly string[]): EntityProperty | undefined {
  return pivot.relations.find(relation => relation.fieldNames?.join() === columns.join());
}

/** The sets of properties that tell one row from all others, the primary key included. */
export function uniqueKeysOf(meta: EntityMetadata): string[][] {
  const single = meta.props.filter(prop => prop.unique).map(prop => [prop.name]);
  const joint = meta.uniques.map(({ properties = [] }) => [properties].flat().map(String));
  return [meta.primaryKeys, ...single, ...joint].filter(key => key.length > 0);
}

/** Whether the row may vanish, unseen by any subscriber, through a change of the row that `prop` points to. */
export function goesWithTarget(prop: EntityProperty, platform: Platform): boolean {
  if (!isForeignKey(prop)) return false;
  const { defaultDeleteRule } = platform.getConfig().get('schemaGenerator') as { defaultDeleteRule?: string };
  return (
    (prop.deleteRule ?? defaultDeleteRule)?.toLowerCase() === 'cascade' ||
    Boolean(prop.primary) ||
    Boolean(prop.cascade?.some(cascade => cascade === Cascade.REMOVE || cascade === Cascade.ALL)) ||
    Boolean(otherSide(prop)?.orphanRemoval)
  );
}

/** The properties that the user declared: not the columns that the ORM adds for embeddables and inheritance. */
export function declaredProperties(meta: EntityMetadata): EntityProperty[] {
  return Object.values<EntityProperty>(meta.properties).filter(prop => !prop.embedded && prop.userDefined !== false);
}

/** The type of field that suits a scalar property; undefined for JSON, binary data and the like. */
export function inferType(prop: EntityProperty): FieldType | undefined {
  const column = prop.columnTypes?.[0]?.toLowerCase() ?? '';
  const declared = `${prop.customType?.constructor.name ?? ''} ${String(prop.type)}`.toLowerCase();
  const runtime = String(prop.runtimeType).toLowerCase().replace(/\[\]$/, '');
  if (prop.enum || prop.items || /\buuid|objectid/.test(`${declared} ${column}`)) return 'keyword';
  if (/\b(json|uint8array|blob|buffer)(b|type)?\b/.test(declared) && runtime !== 'string') return undefined;
  if (/\btime(type)?\b/.test(declared) || /^time\b/.test(column)) return 'keyword';
  if (runtime === 'boolean') return 'boolean';
  if (runtime === 'date' || /^(date|timestamp)/.test(column)) return 'date';
  if (runtime === 'number' || runtime === 'bigint' || isNumericColumn(column)) return 'number';
  if (runtime === 'string' || /array|string\[\]/.test(declared) || /char|text/.test(column)) return 'text';
  return undefined;
}

export function isNumericColumn(column: string): boolean {
  return /^((tiny|small|medium|big)?(int(eger|\d)?|serial)|numeric|decimal|double|float\d?|real)\b/i.test(column);
}

/** The type of field that suits a getter, from the type that legacy decorators record. */
export function inferGetterType(prototype: object, name: string): FieldType {
  const { getMetadata } = Reflect as { getMetadata?: (key: string, target: object, name: string) => { name?: string } };
  const type = getMetadata?.('design:type', prototype, name)?.name;
  return type === 'Number' || type === 'BigInt'
    ? 'number'
    : type === 'Boolean'
      ? 'boolean'
      : type === 'Date'
        ? 'date'
        : 'text';
}

/** The source of a class's getter or method, or undefined when it has none of this name. */
export function memberSource(prototype: object | null, name: string): string | undefined {
  for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype) as object | null) {
    const member: { get?: unknown; value?: unknown } | undefined = Object.getOwnPropertyDescriptor(prototype, name);
    const code = member?.get ?? member?.value;
    if (typeof code === 'function') return code.toString();
  }
  return undefined;
}
