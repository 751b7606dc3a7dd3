import { ReferenceKind, type EntityMetadata, type EntityProperty } from '@mikro-orm/core';
import type { EntityMapping } from '../../mapping/EntityMapping.js';
import { pivotOf } from '../../mapping/properties.js';

/** A write to `table` changes the row of `row` whose key is in `columns`. */
export interface Watch {
  readonly table: EntityMetadata;
  readonly row: EntityMetadata;
  readonly columns: readonly string[];
  /** Set for a pivot table: the relation whose links it holds. */
  readonly property?: string;
}

/** Every table whose writes can alter one of a mapping's documents. */
export function watchesOf(mapping: EntityMapping, entities: readonly EntityMetadata[]): Watch[] {
  return [...mapping.dependencies.values()].flatMap(({ meta: root, properties }) => {
    const family = entities.filter(meta => meta.root === root);
    // With a table per type, each member of a hierarchy has its own.
    const tables = [root, ...family.filter(meta => (meta as { tptParent?: unknown }).tptParent)];
    const links = family.flatMap(meta => meta.relations).filter(prop => ownsLinks(prop) && properties.has(prop.name));
    return [
      ...tables.map(table => ({ table, row: root, columns: table.getPrimaryProps().flatMap(prop => prop.fieldNames) })),
      ...links.flatMap(prop => {
        const table = pivotOf(prop, entities);
        return table ? { table, row: root, columns: prop.joinColumns, property: prop.name } : [];
      }),
    ];
  });
}

function ownsLinks(prop: EntityProperty): boolean {
  return prop.kind === ReferenceKind.MANY_TO_MANY && prop.owner;
}
