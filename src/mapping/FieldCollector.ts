import type { EntityMetadata, EntityProperty } from '@mikro-orm/core';
import { resolveAnalyzer } from '../analysis/registry.js';
import { checkDeclaration } from './checkDeclaration.js';
import { declarationOf, type Declaration } from './declarations.js';
import { mappingErrors } from './errors.js';
import { FieldMaker, type MappedField, type MappingContext } from './FieldMaker.js';
import { namedRelations } from './namedRelations.js';
import type { SearchFieldOptions } from './options.js';
import {
  declaredProperties,
  inferType,
  isEmbeddable,
  isForeignKey,
  isPolymorphicRelation,
  isScalar,
  memberSource,
  pivotOf,
} from './properties.js';
import { ReadTree } from './ReadTree.js';

/** Walks an entity's declarations and the ORM's metadata, to find which fields it has and what they read. */
export class FieldCollector {
  readonly fields = new Map<string, MappedField>();
  readonly tree: ReadTree;
  /** By property of the root: the members of the hierarchy that index it. */
  private readonly owners = new Map<string, EntityMetadata[]>();
  private readonly entity: string;
  private readonly maker: FieldMaker;

  constructor(
    meta: EntityMetadata,
    private readonly context: MappingContext,
  ) {
    const analyzer = declarationOf(meta).searchable?.analyzer ?? context.analyzer;
    this.entity = meta.className;
    this.tree = new ReadTree(meta, this.familyOf(meta));
    this.maker = new FieldMaker(this.entity, { ...context, analyzer });
    for (const member of this.tree.family) this.addEntity(member);
    resolveAnalyzer(analyzer, context.analyzers, this.entity);
    if (this.fields.size === 0)
      throw mappingErrors.invalidEntity(this.entity, 'has no search field. Add a @SearchField.');
  }

  private addEntity(member: EntityMetadata): void {
    const declaration = declarationOf(member);
    checkDeclaration(member, declaration);
    // A subclass adds fields to its parent's index, but cannot redefine one.
    const inherited = new Set([...this.fields.values()].map(field => field.property.split('.')[0]));
    for (const [name, fields] of ownFields(member, declaration)) {
      if (!this.owners.get(name)?.push(member)) this.owners.set(name, [member]);
      if (!inherited.has(name)) for (const options of fields) this.addField(this.tree, name, options, member);
    }
    for (const [name, { fields }] of declaration.embedded) {
      if (!inherited.has(name)) this.addEmbedded(this.descend(this.tree, name, '@SearchEmbedded'), fields);
    }
    const { when, dependsOn } = declaration.searchable ?? {};
    if (when) this.addFunctionReads(this.tree, when.toString(), dependsOn);
  }

  /** `expanding` holds the relations on the way here whose own `fields` are being taken over. */
  private addEmbedded(node: ReadTree, paths?: readonly string[], expanding: readonly EntityProperty[] = []): void {
    const declaration = declarationOf(node.meta);
    checkDeclaration(node.meta, declaration);
    // An embeddable has no index of its own, so what it embeds can only be meant for its holder's.
    const nested = node.isRow || node.isCyclic ? [] : declaration.embedded.keys();
    const fields = paths ? declaration.fields : ownFields(node.meta, declaration);
    for (const path of paths ?? [...fields.keys(), ...nested]) {
      const [name, ...rest] = path.split('.');
      const prop = node.property(name);
      const declared = fields.get(name);
      if (rest.length > 0) {
        this.addEmbedded(this.descend(node, name, '@SearchEmbedded'), [rest.join('.')], expanding);
      } else if (prop && !isScalar(prop) && !declared) {
        const own = declaration.embedded.get(name)?.fields;
        if (own && expanding.includes(prop)) throw mappingErrors.endlessEmbedding(node.meta.className, name);
        this.addEmbedded(this.descend(node, name, '@SearchEmbedded'), own, own ? [...expanding, prop] : expanding);
      } else if (![...this.fields.values()].some(field => field.property === node.pathTo(name))) {
        // The related entity's boost ranks its own hits, not those of whatever embeds it.
        for (const options of declared ?? [{}]) this.addField(node, name, { ...options, boost: undefined }, node.meta);
      }
    }
  }

  private addField(node: ReadTree, name: string, declared: SearchFieldOptions, owner: EntityMetadata): void {
    const property = node.pathTo(name);
    const prop = node.property(name);
    const isColumn = prop !== undefined && (prop.persist !== false || Boolean(prop.formula));
    const code = declared.value?.toString() ?? (isColumn ? undefined : memberSource(owner.prototype as object, name));
    if (!prop && code === undefined) throw unknownProperty(node, name, 'its search mapping');

    if (code !== undefined || !prop || isDerived(prop)) this.addFunctionReads(node, code, declared.dependsOn);
    else if (isScalar(prop) || isForeignKey(prop) || declared.type === 'geo') node.reads.add(name);
    else if (isEmbeddable(prop))
      throw this.invalid(property, 'is an embeddable. Use @SearchEmbedded, or give it a value.');
    else this.descend(node, name, '@SearchField');

    const owners = owner === node.meta ? undefined : this.owners.get(name);
    const mapped = this.maker.make({ node, name, declared, code, isColumn, owner, owners });
    if (this.fields.has(mapped.field.name))
      throw this.invalid(property, `repeats the field '${mapped.field.name}'. Give it another name.`);
    this.fields.set(mapped.field.name, mapped);
  }

  private addFunctionReads(start: ReadTree, code = '', dependsOn?: readonly string[]): void {
    start.opaque = true;
    for (const path of dependsOn ?? namedRelations(code, start.properties)) {
      let node = start;
      for (const name of path.split('.')) {
        const prop = node.property(name);
        if (prop && isScalar(prop)) break;
        node = this.descend(node, name, 'dependsOn');
        node.opaque = true;
      }
    }
  }

  private descend(node: ReadTree, name: string, usedBy: string): ReadTree {
    const prop = node.property(name);
    if (!prop) throw unknownProperty(node, name, usedBy);
    if (isScalar(prop)) throw this.invalid(node.pathTo(name), `is not a relation or an embeddable. Use @SearchField.`);
    if (prop.mapToPk || isPolymorphicRelation(prop)) {
      throw this.invalid(
        node.pathTo(name),
        `has no single related entity for ${usedBy} to load. Map it as a plain relation.`,
      );
    }
    const child = node.descend(prop, this.familyOf(prop.targetMeta!), pivotOf(prop, this.context.entities));
    // Any column may decide which rows the relation holds, and in what order.
    child.opaque ||= Boolean(prop.where ?? prop.orderBy);
    return child;
  }

  private familyOf(meta: EntityMetadata): EntityMetadata[] {
    const extend = (other: EntityMetadata) => other.root === meta.root && other.prototype instanceof meta.class;
    const subclasses = this.context.entities.filter(
      other => other !== meta && (meta.root === meta ? other.root === meta : extend(other)),
    );
    return [meta, ...subclasses.sort((a, b) => (a.className < b.className ? -1 : 1))];
  }

  private invalid(property: string, problem: string) {
    return mappingErrors.invalidProperty(this.entity, property, problem);
  }
}

/** The declared fields, and the scalar properties that get default ones. */
function ownFields(meta: EntityMetadata, { searchable = {}, fields }: Declaration): Map<string, SearchFieldOptions[]> {
  const { only, except = [] } = searchable;
  const automatic = declaredProperties(meta).filter(
    prop =>
      isScalar(prop) &&
      !prop.primary &&
      !prop.serializedPrimaryKey &&
      !prop.hidden &&
      (prop.persist !== false || Boolean(prop.formula)) &&
      inferType(prop) !== undefined,
  );
  const names = only ?? (fields.size > 0 ? [] : automatic.map(prop => prop.name));
  const defaults = names
    .filter(name => !except.includes(name))
    .map(name => [name, [{}]] as [string, SearchFieldOptions[]]);
  return new Map([...defaults, ...fields]);
}

/** Whether the database, rather than the change that was journalled, decides the value. */
function isDerived(prop: EntityProperty): boolean {
  return Boolean(
    prop.formula || prop.generated || prop.version || prop.persist === false || /on update/i.test(prop.extra ?? ''),
  );
}

function unknownProperty(node: ReadTree, name: string, usedBy: string) {
  const known = declaredProperties(node.meta).map(prop => prop.name);
  return mappingErrors.unknownProperty(node.meta.className, name, usedBy, known);
}
