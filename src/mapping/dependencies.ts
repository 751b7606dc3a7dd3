import { ReferenceKind, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import { goesWithTarget, isForeignKey, isPolymorphicRelation, isRelation, otherSide, pivotSide } from './properties.js';
import type { ReadTree } from './ReadTree.js';

/** A table whose rows an entity's documents depend on. */
export interface Dependency {
  /** The root of its hierarchy. */
  readonly meta: EntityMetadata;
  /** The properties whose change matters. */
  readonly properties: Set<string>;
  /** Whether every column matters, since a function reads it. */
  opaque: boolean;
  /** The relations by which a document can come to include one of its rows. */
  readonly paths: (readonly EntityProperty[])[];
}

/** The foreign keys of a node whose targets are not loaded, but whose deletion would null a value that is read. */
export function referencesOf(node: ReadTree): EntityProperty[] {
  const isRead = (prop: EntityProperty) => node.reads.has(prop.name) || (node.opaque && prop.nullable);
  return node.properties.filter(
    prop => isLinkable(prop) && !prop.embedded && isRead(prop) && !node.children.has(prop.name),
  );
}

/** The foreign keys along which a deletion cascades to rows of this hierarchy. */
export function cascadesOf(meta: EntityMetadata, platform: Platform): EntityProperty[] {
  const relations = new Map([...meta.root.relations, ...meta.relations].map(prop => [prop.name, prop]));
  // A key within a JSON column has no constraint.
  const isColumn = (prop: EntityProperty) => !prop.embedded || prop.persist !== false;
  return [...relations.values()].filter(prop => isLinkable(prop) && isColumn(prop) && goesWithTarget(prop, platform));
}

/** The foreign keys of a node's pivot entity, besides the two that it links, along which a deletion takes the link. */
export function pivotCascadesOf({ pivot, path }: ReadTree, platform: Platform): EntityProperty[] {
  if (!pivot) return [];
  const { joinColumns, inverseJoinColumns } = path[path.length - 1];
  const sides = [joinColumns, inverseJoinColumns].map(columns => pivotSide(pivot, columns));
  return sides[0] ? cascadesOf(pivot, platform).filter(prop => !sides.includes(prop)) : [];
}

/** Every table that the documents of `tree` depend on, by the root of its hierarchy; the tree's own comes first. */
export function dependenciesOf(tree: ReadTree, platform: Platform): Map<EntityMetadata, Dependency> {
  const dependencies = new Map<EntityMetadata, Dependency>();
  const on = ({ root }: EntityMetadata): Dependency => {
    let dependency = dependencies.get(root);
    if (dependency) return dependency;
    dependencies.set(
      root,
      (dependency = { meta: root, properties: new Set(root.primaryKeys), opaque: false, paths: [] }),
    );
    return dependency;
  };
  const follow = (prop: EntityProperty): Dependency => {
    const target = on(prop.targetMeta!);
    const inverse = otherSide(prop);
    if (inverse) target.properties.add(inverse.name);
    for (const twin of sharingLinks(prop.targetMeta!, prop)) target.properties.add(twin.name);
    return target;
  };
  const cascading = new Set<EntityMetadata>();
  const followCascades = (meta: EntityMetadata) => {
    if (cascading.has(meta)) return;
    cascading.add(meta);
    for (const prop of cascadesOf(meta, platform)) {
      on(meta).properties.add(prop.name);
      follow(prop);
      followCascades(prop.targetMeta!);
    }
  };

  for (const node of tree.nodes()) {
    for (const prop of [...referencesOf(node), ...pivotCascadesOf(node, platform)]) {
      follow(prop);
      followCascades(prop.targetMeta!);
    }
    if (!node.isRow) continue;
    const dependency = node.path.length > 0 ? follow(node.path[node.path.length - 1]) : on(node.meta);
    if (node.path.length > 0) dependency.paths.push(node.path);
    node.reads.forEach(name => dependency.properties.add(name));
    for (const { path } of node.children.values())
      for (const twin of sharingLinks(node.meta, path[path.length - 1])) dependency.properties.add(twin.name);
    dependency.opaque ||= node.opaque || node.family.some(meta => Boolean(meta.hooks.onLoad?.length));
    node.family.forEach(followCascades);
  }
  // A key that holds another row's key changes with it, and the row must then be found under the new one.
  for (const prop of tree.meta.getPrimaryProps().filter(isRelation)) on(prop.targetMeta!).paths.push([prop]);
  return dependencies;
}

/** Whether a change of these properties can alter a document. Unknown ones may be another version's, so they count. */
export function matters({ meta, properties, opaque }: Dependency, changed: readonly string[] | undefined): boolean {
  const isIgnored = (name: string): boolean => {
    const prop = (meta.properties as Record<string, EntityProperty | undefined>)[name];
    if (!prop || properties.has(name) || prop.userDefined === false) return false;
    if (name === meta.discriminatorColumn) return false;
    if (prop.embedded) return isIgnored(prop.embedded[0]);
    return !opaque || prop.kind === ReferenceKind.ONE_TO_MANY || prop.kind === ReferenceKind.MANY_TO_MANY;
  };
  return changed === undefined || !changed.every(isIgnored);
}

/** The relations of `meta` that write to the pivot table which `prop` reads. */
function sharingLinks(meta: EntityMetadata, { pivotTable }: EntityProperty): EntityProperty[] {
  return pivotTable ? meta.relations.filter(other => other.owner && other.pivotTable === pivotTable) : [];
}

function isLinkable(prop: EntityProperty): boolean {
  return isForeignKey(prop) && !isPolymorphicRelation(prop);
}
